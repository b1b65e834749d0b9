/**
 * What the app and a view promise each other.
 *
 * A view is the default export of `views/NAME/view.tsx`, listed in `registry.ts`. Every `.css` file under
 * `src` is found by glob and given to the page or the shadow root, so a view imports none. The same code
 * runs in embeds: a view never touches `location`, document ids or global styles.
 */
import type { ComponentType } from "preact";
import type { Answer, Arguments, CallName, Outline, QueryResult } from "../api";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json | undefined };

/** Two configurations in the rule language, such as `p X^3 Z`. */
export interface Pair {
  left: string;
  right: string;
}

/** What one side has chosen so far in the current round. */
export interface Choice {
  /** An index into `outline.rules`. */
  rule?: number;
  /** Indices into that rule's outcomes, in the model's order. */
  subset?: number[];
}

export interface GamePosition {
  /** The pair at the start of the round. */
  pair: Pair;
  /** What is chosen next. */
  stage: "distribution" | "subset" | "element";
  left: Choice;
  right: Choice;
}

/** Shared by all views and the editor. It is cleared when the rules change. */
export interface Selection {
  /** An index into `outline.rules`. The editor sets it from the cursor, and marks it. */
  rule?: number;
  /** As the wasm prints it: `p X X Z`. The editor marks the rules of its head. */
  configuration?: string;
  game?: GamePosition;
}

/** Runs an export of the wasm in a worker. Aborting rejects with an `AbortError`. */
export type Call = <Name extends CallName>(
  name: Name,
  args: Arguments<Name>,
  signal?: AbortSignal,
) => Promise<Answer<Name>>;

/** The fields always belong together: while the text has errors, they are the last good ones. */
export interface Subject {
  source: string;
  outline: Outline;
  /** The selected query, or the pair given to `ask`. Absent when the text has no query. */
  result: QueryResult | undefined;
  /**
   * The selected `check` line's result, which `ask` leaves alone. A grid draws this one and marks
   * `result` on it, so that its axes stay put under a click.
   */
  base: QueryResult | undefined;
}

export interface ViewProps extends Subject {
  call: Call;
  /** Makes a pair the current query, without editing the text. */
  ask: (pair: Pair) => void;
  /** Opens other rules. The draft is kept, and Back returns. */
  openInEditor: (text: string) => void;
  /**
   * The view's own small state. It survives tab switches and edits, and goes into permalinks, so
   * it may hold anything: check its shape before use. The keys are a saved format.
   */
  state: Record<string, Json | undefined>;
  /** Merges into `state`. An `undefined` removes its key. */
  setState: (change: Record<string, Json | undefined>) => void;
  selection: Selection;
  /** Merges into `selection`. An `undefined` clears its key. */
  select: (change: Selection) => void;
  /** Switches to another view, by id. */
  showView: (id: string) => void;
  /** In a read-only embed, `openInEditor` does nothing: hide its buttons. */
  readOnly: boolean;
}

/** The first row of tabs. A group with several views shows them in a second row. */
export const groups = {
  grid: "Grid",
  why: "Why",
  game: "Game",
  system: "Transitions",
  build: "Constructions",
} as const;

export interface View {
  /**
   * Names the view in links, in `view="…"` and in examples, so it never changes. Views may share
   * an id and a title: of those that apply, the first in the registry is shown.
   */
  id: string;
  title: string;
  group: keyof typeof groups;
  applies: (subject: Subject) => boolean;
  Component: ComponentType<ViewProps>;
  /** Stands under the verdict whenever the view applies, whichever tab is open. */
  Sentence?: ComponentType<ViewProps>;
}

/** The props of the default export of `src/tour/tour.tsx`, shown above the editor on request. */
export interface TourProps {
  /** Opens `examples/NAME.ppda`, at its own first view unless another is given. */
  openExample: (name: string, at?: { view?: string; query?: number; state?: ViewProps["state"] }) => void;
  close: () => void;
}
