import { useEffect, useState } from "preact/hooks";
import type { Scene } from "../app/scene";
import { writeFragment } from "../links/fragment";
import { Dialog } from "./dialog";

/** False where the browser withholds the clipboard, as it does from a page served over plain http. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

function Snippet({ label, text, rows }: { label: string; text: string; rows: number }) {
  const [outcome, setOutcome] = useState<{ text: string; copied: boolean }>();
  return (
    <div class="snippet">
      <textarea readOnly aria-label={label} rows={rows} value={text} onFocus={(event) => event.currentTarget.select()} />
      <div class="controls">
        <button type="button" aria-label={`Copy: ${label}`} onClick={async () => setOutcome({ text, copied: await copy(text) })}>
          Copy
        </button>
        <span aria-live="polite">{outcome?.text === text && (outcome.copied ? "Copied." : "Select the text and copy it by hand.")}</span>
      </div>
    </div>
  );
}

export function LinkDialog({ link, close }: { link: string; close: () => void }) {
  return (
    <Dialog title="Share" close={close}>
      <p>This link holds the rules, the query and the view.</p>
      <Snippet label="Permalink" text={link} rows={4} />
    </Dialog>
  );
}

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const attribute = (name: string, value: string) => ` ${name}="${escaped(value).replaceAll('"', "&quot;")}"`;
const beside = (file: string) => new URL(file, location.href).href;

function elementSnippet({ source, query, view }: Scene, flags: string[]): string {
  const attributes = [view && attribute("view", view), query > 0 && attribute("query", `${query + 1}`), ...flags.map((flag) => ` ${flag}`)];
  // Markdown ends a block of HTML at an empty line.
  const rules = escaped(source.trimEnd()).replace(/\n[ \t]*(?=\n)/g, "&#10;");
  return `<script${attribute("src", beside("twinstack.js"))}></script>
<twinstack-playground${attributes.filter(Boolean).join("")}>
<pre>${rules}</pre>
</twinstack-playground>`;
}

function frameSnippet(fragment: string, flags: string[]): string {
  const address = beside(`embed.html${flags.length ? "?" : ""}${flags.join("&")}#${fragment}`);
  return `<iframe${attribute("src", address)} title="Twinstack playground" width="100%" height="720" style="border: 0"></iframe>`;
}

const options = { readonly: "Read-only", "hide-verdict": "Hide the verdict until the reader asks" };

export function EmbedDialog({ scene, close }: { scene: Scene; close: () => void }) {
  const [flags, setFlags] = useState<string[]>([]);
  const [link, setLink] = useState<string | Error>();
  useEffect(() => void writeFragment(scene).then(setLink, setLink), [scene]);
  const toggle = (flag: string) => setFlags(flags.includes(flag) ? flags.filter((other) => other !== flag) : [...flags, flag]);
  return (
    <Dialog title="Embed in your notes" close={close}>
      <div class="controls">
        {Object.entries(options).map(([flag, label]) => (
          <label key={flag}>
            <input type="checkbox" checked={flags.includes(flag)} onChange={() => toggle(flag)} /> {label}
          </label>
        ))}
      </div>
      <h3>In a page of your own</h3>
      {scene.source.length > 100_000 ? (
        <p>
          These rules are too long to paste into a page. Save them, and name the file in the element’s <code>src</code> attribute.
        </p>
      ) : (
        <>
          <p class="note">
            One script tag serves any number of playgrounds, as in the <a href="notes.html">sample lecture notes</a>.
          </p>
          <Snippet label="Script and element" text={elementSnippet(scene, flags)} rows={8} />
        </>
      )}
      <h3>Where scripts are not allowed</h3>
      {typeof link === "string" && <Snippet label="Iframe" text={frameSnippet(link, flags)} rows={4} />}
      {link instanceof Error && <p class="warning">{link.message}</p>}
    </Dialog>
  );
}
