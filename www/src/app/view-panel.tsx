import type { ComponentType } from "preact";
import { useCallback, useMemo } from "preact/hooks";
import type { ViewProps } from "../views/contract";
import { chooseView, viewsFor } from "../views/registry";
import { Guard } from "./guard";
import type { Place } from "./scene";
import { Tabs } from "./tabs";

type State = ViewProps["state"];

/** What all views get, with the states of all in place of each one's own. */
export interface PropsOfView extends Omit<ViewProps, "state" | "setState"> {
  states: Place["states"];
  replaceState: (id: string, next: (state: State) => State) => void;
}

const NO_STATE: State = {};

function Bound({ id, Component, shared }: { id: string; Component: ComponentType<ViewProps>; shared: PropsOfView }) {
  const { states, replaceState, source, outline, result, base, selection, readOnly, call, ask, select, showView, openInEditor } = shared;
  const state = states[id] ?? NO_STATE;
  const setState = useCallback(
    (change: State) =>
      replaceState(id, (before) => Object.fromEntries(Object.entries({ ...before, ...change }).filter(([, value]) => value !== undefined))),
    [id, replaceState],
  );
  const props = { source, outline, result, base, selection, readOnly, call, ask, select, showView, openInEditor, state, setState };
  // The same node is not drawn again, which spares the view every keystroke and every report of progress.
  const view = useMemo(() => <Component {...props} />, [Component, ...Object.values(props)]);
  return (
    <Guard subject={result ?? outline} reset={() => replaceState(id, () => NO_STATE)}>
      {view}
    </Guard>
  );
}

export function Sentences(shared: PropsOfView) {
  return <>{viewsFor(shared).map(({ id, Sentence }) => Sentence && <Bound key={id} id={id} Component={Sentence} shared={shared} />)}</>;
}

interface Props extends PropsOfView {
  wanted: string | undefined;
  /** Shows nothing in place of a view that does not apply. */
  onlyWanted: boolean;
  outdated: boolean;
}

export function ViewPanel({ wanted, onlyWanted, outdated, ...shared }: Props) {
  const views = viewsFor(shared);
  const view = chooseView(views, wanted);
  if (!view || (onlyWanted && view.id !== wanted)) return null;
  return (
    <>
      <Tabs views={views} current={view} show={shared.showView} />
      <div class={outdated ? "view outdated" : "view"} role="tabpanel" aria-label={view.title} data-view={view.id}>
        <Bound key={view.id} id={view.id} Component={view.Component} shared={shared} />
      </div>
      {outdated && <p class="note">The picture is of the last rules that were checked.</p>}
    </>
  );
}
