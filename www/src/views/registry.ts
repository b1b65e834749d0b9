import { lazy } from "../app/lazy";
import type { Subject, View } from "./contract";
import Formula, { Sentence } from "./formula/view";
import Grid from "./grid/view";

/** In the order of their tabs. */
const views: View[] = [
  {
    id: "grid",
    title: "Grid",
    group: "grid",
    applies: ({ base }) => Boolean(base?.colouring),
    Component: lazy(() => import("./colouring/view")),
  },
  {
    id: "grid",
    title: "Grid",
    group: "grid",
    applies: ({ base }) => Boolean(base?.grid),
    Component: Grid,
  },
  {
    id: "finite-system",
    title: "Finite system",
    group: "grid",
    applies: ({ base }) => Boolean(base?.colouring),
    Component: lazy(() => import("./finite-system/view")),
  },
  {
    id: "formula",
    title: "Formula",
    group: "why",
    applies: ({ result }) => result?.verdict === "not-bisimilar",
    Component: Formula,
    Sentence,
  },
  {
    id: "proof",
    title: "Proof",
    group: "why",
    applies: ({ result }) => Boolean(result?.evidence),
    Component: lazy(() => import("./proof/view")),
  },
  {
    id: "forcing",
    title: "Calls and returns",
    group: "why",
    applies: ({ result }) => Boolean(result?.forcing),
    Component: lazy(() => import("./forcing/view")),
  },
  {
    id: "forcing",
    title: "Calls and returns",
    group: "why",
    applies: ({ result }) => Boolean(result?.classes.some(({ name, rules }) => name === "pvPDA" && rules.length === 2)),
    Component: lazy(() => import("./nearly-visibly/view")),
  },
  {
    id: "primes",
    title: "Primes",
    group: "why",
    applies: ({ result }) => Boolean(result?.decomposition),
    Component: lazy(() => import("./primes/view")),
  },
  {
    id: "game",
    title: "Game",
    group: "game",
    applies: ({ result }) => result !== undefined,
    Component: lazy(() => import("./game/view")),
  },
  {
    id: "unfolding",
    title: "Unfolding",
    group: "system",
    applies: ({ result }) => result !== undefined,
    Component: lazy(() => import("./unfolding/view")),
  },
  {
    id: "reduced",
    title: "Reduced PDA",
    group: "build",
    applies: ({ outline }) => outline.ruleCount > 0,
    Component: lazy(() => import("./reduced/view")),
  },
  {
    id: "afa",
    title: "Alternating automaton",
    group: "build",
    applies: () => true,
    Component: lazy(() => import("./afa/view")),
  },
  {
    id: "pushdown-game",
    title: "Pushdown game",
    group: "build",
    applies: () => true,
    Component: lazy(() => import("./pushdown-game/view")),
  },
];

/** The views that apply, one for each id, in the order of their tabs. */
export function viewsFor(subject: Subject): View[] {
  const applying = views.filter((view) => view.applies(subject));
  return applying.filter((view) => applying.find(({ id }) => id === view.id) === view);
}

/** The view asked for. If it no longer applies, its neighbour: a formula in place of a proof. */
export function chooseView(available: View[], id: string | undefined): View | undefined {
  const group = views.find((view) => view.id === id)?.group;
  return available.find((view) => view.id === id) ?? available.find((view) => view.group === group) ?? available[0];
}
