import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

export interface Span {
  from: number;
  to: number;
}

const setMarks = StateEffect.define<Span[]>();
const selectedRule = Decoration.mark({ class: "selected-rule" });

/** The rules that are selected in the linked views. An edit clears them. */
export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marked, { effects, docChanged }) {
    const spans = effects.find((effect) => effect.is(setMarks))?.value;
    if (!spans) return docChanged ? Decoration.none : marked;
    const ranges = spans.filter(({ from, to }) => from < to).map(({ from, to }) => selectedRule.range(from, to));
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function markRules(view: EditorView, spans: Span[]): void {
  if (!spans.length && !view.state.field(marks).size) return;
  view.dispatch({ effects: setMarks.of(spans) });
  const [first] = spans;
  if (!first || view.hasFocus) return;
  // Not scrollIntoView, which would also scroll the page away from the view that was clicked.
  const { top, bottom } = view.lineBlockAt(first.from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
}
