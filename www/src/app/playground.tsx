/** The editor beside its results. The page and the embeds both show this, and keep the scene themselves. */
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useReducer, useRef } from "preact/hooks";
import { Editor } from "../editor/editor";
import type { Selection, ViewProps } from "../views/contract";
import type { Pool } from "../worker/pool";
import { hasErrors, queryIndex, useAnalysis } from "./analysis";
import { Queries } from "./queries";
import type { Place, Scene } from "./scene";
import { Verdict, type Pause } from "./verdict";
import { Sentences, ViewPanel, type PropsOfView } from "./view-panel";

const TIMEOUT_MS = 10_000;
const LISTED = 24;
/** A check that runs this long might be one that the browser does not survive. */
const COSTLY_MS = 3000;

interface Props {
  pool: Pool;
  scene: Scene;
  /** Changes when the scene is another text, and not an edit of the same one. */
  visit: number;
  edit: (source: string) => void;
  move: (change: Partial<Place>) => void;
  openInEditor: (text: string) => void;
  readOnly?: boolean;
  /** Present while the verdict is hidden. */
  reveal?: () => void;
  /** Whether the text's last check ran long and found nothing. It then waits to be asked. */
  costly?: boolean;
  onCostly?: (costly: boolean) => void;
  /** Stands above the editor. */
  children?: ComponentChildren;
}

/** State that starts afresh, within the same render, whenever `scope` changes. */
function useScoped<State extends object>(initial: () => State, scope: unknown[]): [State, (change: Partial<State>) => void] {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const cell = useMemo(() => ({ state: initial() }), scope);
  const latest = useRef(cell);
  latest.current = cell;
  const change = useRef((part: Partial<State>) => {
    const { state } = latest.current;
    if (Object.entries(part).every(([key, value]) => state[key as keyof State] === value)) return;
    latest.current.state = { ...state, ...part };
    redraw();
  });
  return [cell.state, change.current];
}

export function Playground(props: Props) {
  const { pool, scene, visit, reveal, readOnly = false } = props;
  const { source, query, asked } = scene;
  const [{ listed, opening }, setVisit] = useScoped(() => ({ listed: LISTED, opening: props.costly ? source : undefined }), [visit]);
  const [{ timeoutMs }, setLimit] = useScoped(() => ({ timeoutMs: TIMEOUT_MS }), [visit, source]);
  const question = [visit, source, query, asked?.left, asked?.right, timeoutMs];
  const [{ stopped, attempt }, setRun] = useScoped(() => ({ stopped: false, attempt: 0 }), question);
  const [selection, select] = useScoped<Selection>(() => ({}), [visit, source]);
  const pause: Pause | undefined = reveal ? "hidden" : stopped ? "stopped" : opening === source ? "costly" : undefined;
  const analysis = useAnalysis(pool, { source, query, asked, listed, timeoutMs, paused: pause !== undefined }, visit, attempt);
  const { reading, subject, working, slow } = analysis;

  const running = working === "selected" && !pause;
  useEffect(() => {
    const result = subject?.source === source ? subject.result : undefined;
    if (!running) return result && props.onCostly?.(result.limit === "time" || result.limit === "memory");
    const timer = setTimeout(() => props.onCostly?.(true), COSTLY_MS);
    return () => clearTimeout(timer);
  }, [running, subject, source]);

  // Views keep these in their effects, so they stay the same functions and read the latest props.
  const latest = useRef(props);
  latest.current = props;
  const states = useRef(scene.states);
  states.current = scene.states;
  const actions = useMemo(() => {
    const move = (change: Partial<Place>) => latest.current.move(change);
    return {
      call: pool.call,
      select,
      ask: (({ left, right }) => move({ asked: { left, right } })) satisfies ViewProps["ask"],
      showView: (view: string) => move({ view }),
      openInEditor: (text: string) => latest.current.openInEditor(text),
      replaceState: (id: string, next: (state: ViewProps["state"]) => ViewProps["state"]) =>
        move({ states: (states.current = { ...states.current, [id]: next(states.current[id] ?? {}) }) }),
    };
  }, [pool]);
  const choose = (query: number) => props.move({ query, asked: undefined });

  const sound = reading && !hasErrors(reading.outline) ? reading.outline : undefined;
  const queries = (sound ?? subject?.outline)?.queries ?? [];
  const current = sound ? queryIndex(sound, query) : query;
  const outdated = !sound || (running && slow === true) || analysis.failure !== undefined;
  const shared: PropsOfView | undefined = subject && { ...subject, ...actions, selection, readOnly, states: scene.states };

  return (
    <div class="playground">
      <div class="columns">
        <div class="rules">
          {props.children}
          <Editor
            key={visit}
            source={source}
            reading={reading}
            selection={selection}
            readOnly={readOnly}
            edit={props.edit}
            select={select}
            chooseQuery={(index) => (index === current && !asked) || choose(index)}
          />
        </div>
        <div class="results" key={visit} aria-busy={working !== undefined} data-working={working}>
          {queries.length > 1 && (
            <Queries
              queries={queries}
              verdicts={sound && !reveal && !(running && slow && subject?.source !== source) ? analysis.verdicts : []}
              current={asked ? undefined : current}
              listed={listed}
              choose={choose}
              listMore={() => setVisit({ listed: listed + LISTED })}
            />
          )}
          <Verdict
            analysis={analysis}
            pair={asked ?? queries[current]}
            pause={pause}
            timeoutMs={timeoutMs}
            stop={() => setRun({ stopped: true })}
            resume={() => {
              reveal?.();
              setVisit({ opening: undefined });
              setRun({ stopped: false, attempt: attempt + 1 });
            }}
            allow={(timeoutMs) => setLimit({ timeoutMs })}
            leaveAsked={asked && (() => choose(query))}
            selectRule={(rule) => select({ rule, configuration: undefined })}
          >
            {shared && <Sentences {...shared} />}
          </Verdict>
          {shared && <ViewPanel {...shared} wanted={scene.view} onlyWanted={reveal !== undefined} outdated={outdated} />}
        </div>
      </div>
    </div>
  );
}
