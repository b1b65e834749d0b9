import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, ViewPlugin, type DecorationSet, type EditorView, type ViewUpdate } from "@codemirror/view";
import { knownNames } from "./names";
import { tokens, type Token } from "./tokens";

const marks: Record<string, Decoration> = {};
const mark = (role: string) => (marks[role] ??= Decoration.mark({ class: `token-${role}` }));

/** Position decides a name's role: where there are control states, each configuration starts with one. */
function roleOf({ kind, text }: Token, before: Token | undefined, hasStates: boolean): string {
  if (kind !== "name") return kind;
  if (text === "eps" || text === "ε" || (text === "check" && !before)) return "keyword";
  const continues = before?.kind === "power" || (before?.kind === "name" && before.text !== "check");
  return hasStates && !continues ? "state" : "symbol";
}

function colour({ state, visibleRanges }: EditorView): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  const hasStates = state.field(knownNames).states.length > 0;
  for (const range of visibleRanges) {
    let start = range.from;
    for (const line of state.sliceDoc(range.from, range.to).split("\n")) {
      tokens(line).forEach((token, index, all) => {
        const from = start + token.from;
        builder.add(from, from + token.text.length, mark(roleOf(token, all[index - 1], hasStates)));
      });
      start += line.length + 1;
    }
  }
  return builder.finish();
}

/** Colours only what is on the screen, so the length of the text does not matter. */
export const highlighting = ViewPlugin.define(
  (view) => ({
    decorations: colour(view),
    update({ docChanged, viewportChanged, startState, state }: ViewUpdate) {
      if (docChanged || viewportChanged || startState.field(knownNames) !== state.field(knownNames)) {
        this.decorations = colour(view);
      }
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
