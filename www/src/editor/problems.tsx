import type { Diagnostic as Lint } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { Diagnostic, Fix } from "../api";

const MOST_LISTED = 30;

/** Messages put rule text in backticks, so every second part is code. */
const parts = (message: string) => (message.charAt(0).toUpperCase() + message.slice(1)).split(/`([^`]+)`/);
const unticked = (message: string) => parts(message).join("");

/** The editor's underlines and their tooltips. */
export function lintOf(diagnostics: Diagnostic[], view: EditorView, mend: ((fix: Fix) => void) | undefined): Lint[] {
  const within = (offset: number) => Math.min(offset, view.state.doc.length);
  return diagnostics.flatMap(({ severity, message, position, fix }) => {
    if (!position) return [];
    const actions = fix && mend ? [{ name: unticked(fix.title), apply: () => mend(fix) }] : [];
    return [{ severity, message: unticked(message), from: within(position.from), to: within(position.to), actions }];
  });
}

interface Props {
  diagnostics: Diagnostic[];
  goTo: (offset: number) => void;
  mend: ((fix: Fix) => void) | undefined;
}

/** The same messages under the editor, where no pointer is needed to read them. */
export function Problems({ diagnostics, goTo, mend }: Props) {
  if (!diagnostics.length) return null;
  const errorsFirst = diagnostics.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  return (
    <ul class="problems" aria-label="Mistakes and warnings">
      {errorsFirst.slice(0, MOST_LISTED).map(({ severity, message, position, fix }, index) => (
        <li key={index} class={severity === "error" ? "warning" : "warning mild"}>
          {position && (
            <button type="button" class="quiet" onClick={() => goTo(position.from)}>
              Line {position.line}
            </button>
          )}
          {severity === "warning" && <i>Warning. </i>}
          {parts(message).map((part, at) => (at % 2 ? <code>{part}</code> : part))}{" "}
          {fix && mend && (
            <button type="button" onClick={() => mend(fix)}>
              {unticked(fix.title)}
            </button>
          )}
        </li>
      ))}
      {diagnostics.length > MOST_LISTED && <li class="note">And {diagnostics.length - MOST_LISTED} more, underlined in the rules.</li>}
    </ul>
  );
}
