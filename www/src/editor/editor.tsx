import { history, historyKeymap, insertNewline, standardKeymap, toggleLineComment } from "@codemirror/commands";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Fix } from "../api";
import type { Reading } from "../app/analysis";
import type { Selection } from "../views/contract";
import { completion } from "./completion";
import { highlighting } from "./highlight";
import { queryAt, ruleAt, selectedSpans } from "./linking";
import { markRules, marks } from "./marks";
import { knownNames, setNames } from "./names";
import { lintOf, Problems } from "./problems";

interface Props {
  /** The editor starts from this text, and owns it from then on. */
  source: string;
  reading: Reading | undefined;
  selection: Selection;
  readOnly: boolean;
  edit: (source: string) => void;
  select: (change: Selection) => void;
  chooseQuery: (index: number) => void;
}

/** Tab is not taken, so the keyboard can always leave the editor. */
const extensions = [
  lineNumbers(),
  history(),
  knownNames,
  highlighting,
  completion,
  marks,
  placeholder("pX -a-> 1/2: pXX + 1/2: p"),
  keymap.of([
    { key: "Enter", run: insertNewline },
    { key: "F8", run: nextDiagnostic },
    { key: "Mod-/", run: toggleLineComment },
    ...standardKeymap,
    ...historyKeymap,
  ]),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Rules", tabindex: "0" }),
  EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
  // A dropped file is the page's to open: the editor would paste it, in the wrong encoding.
  EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
];

export function Editor(props: Props) {
  const { source, reading, selection, readOnly } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<{ view: EditorView; text: string }>(null);
  const latest = useRef(props);
  latest.current = props;

  /** The outline's offsets only fit the very text that it was read from. */
  const fitting = () => {
    const { reading } = latest.current;
    return editor.current && reading?.source === editor.current.text ? { view: editor.current.view, outline: reading.outline } : undefined;
  };

  useLayoutEffect(() => {
    const onUpdate = ({ docChanged, state, transactions }: ViewUpdate) => {
      if (docChanged && editor.current) return latest.current.edit((editor.current.text = state.doc.toString()));
      const outline = fitting()?.outline;
      if (!outline || !transactions.some((transaction) => transaction.isUserEvent("select"))) return;
      const line = state.doc.lineAt(state.selection.main.head);
      latest.current.select({ rule: ruleAt(outline, line), configuration: undefined });
      const query = queryAt(outline, line);
      if (query !== undefined) latest.current.chooseQuery(query);
    };
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: source,
      extensions: [extensions, EditorState.readOnly.of(readOnly), EditorView.updateListener.of(onUpdate)],
    });
    editor.current = { view, text: source };
    return () => view.destroy();
  }, []);

  const applyFix = ({ edits }: Fix) => {
    const view = fitting()?.view;
    view?.dispatch({ changes: edits, userEvent: "input.mend" });
    view?.focus();
  };
  const mend = readOnly ? undefined : applyFix;
  const goTo = (offset: number) => {
    const view = fitting()?.view;
    view?.dispatch({ selection: { anchor: offset }, scrollIntoView: true });
    view?.focus();
  };

  useLayoutEffect(() => {
    const { view, outline } = fitting() ?? {};
    if (!view || !outline) return;
    view.dispatch(setDiagnostics(view.state, lintOf(outline.diagnostics, view, mend)), { effects: setNames.of(outline) });
  }, [reading]);

  useLayoutEffect(() => {
    const { view, outline } = fitting() ?? {};
    if (view && outline) markRules(view, selectedSpans(outline, selection));
  }, [reading, selection]);

  return (
    <>
      <div class="editor" ref={parent} />
      <Problems diagnostics={reading?.outline.diagnostics ?? []} goTo={goTo} mend={mend} />
    </>
  );
}
