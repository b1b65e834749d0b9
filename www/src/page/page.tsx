import { useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { lazy } from "../app/lazy";
import { Playground } from "../app/playground";
import type { Place } from "../app/scene";
import { ExportMenu } from "../figure";
import { exampleNamed } from "../gallery/examples";
import type { TourProps } from "../views/contract";
import { pool } from "../worker/fetched";
import { listDrafts } from "./drafts";
import { readFiles, saveFile, useDroppedFiles } from "./files";
import { Drafts, Gallery } from "./gallery";
import { rulesAsLatex } from "./latex";
import type { Navigation, Shown } from "./navigation";
import { copy, EmbedDialog, LinkDialog } from "./sharing";
import { useThemeSwitch } from "./theme";

const Tour = lazy(() => import("../tour/tour"));
const Help = lazy(() => import("./help"));

type Sheet = "examples" | "drafts" | "help" | "embed" | { link: string };

const nameOf = ({ example, draft }: Shown) => example?.title ?? draft?.name ?? "Shared rules";

export function Page({ navigation }: { navigation: Navigation }) {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  navigation.onChange = redraw;
  const shown = navigation.shown as Shown;
  const [sheet, setSheet] = useState<Sheet>();
  const [touring, setTouring] = useState(false);
  const [copied, setCopied] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const switchTheme = useThemeSwitch();
  const close = () => setSheet(undefined);
  const complain = (error: Error) => navigation.tell(error.message);

  const open = (files: File[]) => readFiles(pool, files).then(({ text, name }) => navigation.openText(text, name), complain);
  const dragging = useDroppedFiles(open);
  const save = () => {
    const current = navigation.shown as Shown;
    saveFile(current.scene.source, current.example?.name ?? nameOf(current));
  };
  const share = async () => {
    const link = await navigation.share((navigation.shown as Shown).scene);
    if (!(await copy(link))) return setSheet({ link });
    setCopied(true);
    setTimeout(() => setCopied(false), 2500);
  };
  const openTourStep: TourProps["openExample"] = (name, { view, query, state } = {}) => {
    const { scene } = exampleNamed(name);
    const place: Partial<Place> = { view: view ?? scene.view, query: query ?? 0 };
    if (place.view && state) place.states = { ...scene.states, [place.view]: state };
    navigation.openExample(name, place);
  };

  useLayoutEffect(() => void (document.title = `${nameOf(shown)} · Twinstack`), [nameOf(shown)]);
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
      event.preventDefault();
      save();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  const action = (label: string, onClick: () => void) => (
    <button type="button" class="quiet" onClick={onClick}>
      {label}
    </button>
  );
  return (
    <>
      <header class="masthead">
        <h1>Twinstack</h1>
        <p>Bisimilarity of probabilistic pushdown automata</p>
        <nav aria-label="Learn">
          {action("Examples", () => setSheet("examples"))}
          {action("Tour", () => setTouring(!touring))}
          {action("Syntax", () => setSheet("help"))}
        </nav>
        <div role="group" aria-label="Keep and share">
          {action("Drafts", () => setSheet("drafts"))}
          {action("Open", () => picker.current?.click())}
          {action("Save", save)}
          {action("Embed", () => setSheet("embed"))}
          <button type="button" class="primary" onClick={() => share().catch(complain)}>
            Share
          </button>
          <span class="toast" aria-live="polite">
            {copied && "Link copied"}
          </span>
        </div>
        <button type="button" class="quiet theme" aria-label="Switch between light and dark" title="Light or dark" onClick={switchTheme} />
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.length) void open([...currentTarget.files]);
            currentTarget.value = "";
          }}
        />
      </header>
      {navigation.notice && (
        <div class="warning notice">
          <span role="alert">{navigation.notice}</span>
          {action("Dismiss", () => navigation.tell(undefined))}
        </div>
      )}
      <main>
        <Playground
          pool={pool}
          visit={navigation.visit}
          scene={shown.scene}
          edit={(source) => navigation.edit(source)}
          move={(change) => navigation.move(change)}
          openInEditor={(text) => navigation.openText(text, "Generated rules")}
          costly={shown.draft?.costly}
          onCostly={(costly) => navigation.markCostly(costly)}
        >
          {touring && <Tour openExample={openTourStep} close={() => setTouring(false)} />}
          <Caption key={navigation.visit} navigation={navigation} shown={shown} brief={touring} />
        </Playground>
      </main>
      {dragging && <div class="drop">Drop a .ppda file, or one or two .aut files</div>}
      {sheet === "examples" && <Gallery navigation={navigation} close={close} />}
      {sheet === "drafts" && <Drafts navigation={navigation} close={close} />}
      {sheet === "help" && <Help close={close} />}
      {sheet === "embed" && <EmbedDialog scene={shown.scene} close={close} />}
      {typeof sheet === "object" && <LinkDialog link={sheet.link} close={close} />}
    </>
  );
}

/** Names the text in the editor. The blurb stays after an edit, so that the editor does not jump. */
function Caption({ navigation, shown, brief }: { navigation: Navigation; shown: Shown; brief: boolean }) {
  const [blurb] = useState(shown.example?.blurb);
  const [latest] = useState(() => listDrafts()[0]);
  return (
    <div class="caption">
      <h2>{nameOf(shown)}</h2>
      {shown.draft && <span class="note">your draft</span>}
      <div class="caption-actions">
        {!shown.draft && latest && (
          <button type="button" class="quiet" onClick={() => navigation.openDraft(latest.id)}>
            Back to your draft
          </button>
        )}
        <ExportMenu label="LaTeX" exports={[rulesAsLatex(shown.scene.source)]} />
      </div>
      {blurb && !brief && <p class="note">{blurb}</p>}
    </div>
  );
}
