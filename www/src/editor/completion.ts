import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletionIndex,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { keymap, type Command } from "@codemirror/view";
import { knownNames } from "./names";
import { plainName, tokens } from "./tokens";

const MOST_OPTIONS = 50;

function offer(from: number, typed: string, lists: Record<string, string[]>): CompletionResult {
  const prefix = plainName(typed);
  const options: Completion[] = [];
  for (const [detail, names] of Object.entries(lists)) {
    for (const label of names) {
      if (options.length === MOST_OPTIONS) break;
      if (label !== prefix && label.startsWith(prefix)) options.push({ label, detail });
    }
  }
  return { from, options, filter: false };
}

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const start = Math.max(state.doc.lineAt(pos).from, pos - 1000);
  const before = state.sliceDoc(start, pos);
  const all = tokens(before);
  const last = all.at(-1);
  if (last?.kind === "comment") return null;
  const { states, symbols, actions } = state.field(knownNames);

  const action = all.some(({ kind }) => kind === "arrow") ? undefined : /[-–—−]([^-–—−\s,]*)$/.exec(before)?.[1];
  if (action !== undefined) return action || explicit ? offer(pos - action.length, action, { action: actions }) : null;

  const typed = last?.kind === "name" && before.endsWith(last.text) ? last.text : "";
  // Most names are one letter long, and a list after each would only be in the way.
  if (typed.length < 2 && !explicit) return null;
  const keywords = before.trim() === typed ? ["check"] : ["eps"];
  return offer(pos - typed.length, typed, { "control state": states, "stack symbol": symbols, keyword: keywords });
}

const acceptFirst: Command = (view) =>
  (selectedCompletionIndex(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);

/** Nothing is selected at first, so Enter still ends the line. Tab takes the first name. */
export const completion = [
  autocompletion({ override: [complete], selectOnOpen: false, icons: false, interactionDelay: 0 }),
  keymap.of([{ key: "Tab", run: acceptFirst }]),
];
