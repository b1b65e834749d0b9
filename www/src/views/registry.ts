import { groups, type Subject, type View } from "./contract";

const found = import.meta.glob<View>("./*/view.tsx", { import: "default", eager: true });
const groupOrder = Object.keys(groups);

const views = Object.values(found).sort(
  (a, b) => groupOrder.indexOf(a.group) - groupOrder.indexOf(b.group) || a.order - b.order,
);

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
