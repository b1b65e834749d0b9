/** Choosing a plane: by its two states, or among thumbnails of those that are not blank. */
import { useMemo, useState } from "preact/hooks";
import type { ColouringReport, CounterAxis } from "../../api";
import { LabelText, name, plain } from "../../figure";
import { classOf, type Plane } from "./plane";

const PAGE = 9;
/** Cells along a thumbnail's side. */
const SIDE = 16;

type Choose = (p: number, q: number) => void;

const labelOf = (colouring: ColouringReport, state: number) => name(colouring.states[state]!.name || "·");

/** The query's plane first, and each state against itself last. */
function notBlank({ states, left, right }: ColouringReport): [number, number][] {
  const ranks: [number, number][][] = [[], [], [], []];
  for (const p of left.states) {
    for (const q of right.states) {
      if (states[p]!.partners[q] !== "1") continue;
      const shared = Number(p === left.state) + Number(q === right.state);
      ranks[p === q && shared < 2 ? 3 : 2 - shared]!.push([p, q]);
    }
  }
  return ranks.flat();
}

function Thumbnail({ colouring, p, q }: { colouring: ColouringReport; p: number; q: number }) {
  const path = useMemo(() => {
    const classes = (state: number) => Array.from({ length: SIDE }, (_, counter) => classOf(colouring.states[state]!, BigInt(counter)));
    const rows = classes(q);
    return classes(p).flatMap((own, x) => rows.map((other, y) => (own === other ? `M${x} ${SIDE - 1 - y}h1v1h-1z` : ""))).join("");
  }, [colouring, p, q]);
  return (
    <svg viewBox={`0 0 ${SIDE} ${SIDE}`} aria-hidden="true">
      <path d={path} />
    </svg>
  );
}

export function Planes({ plane: { colouring, left, right }, choose }: { plane: Plane; choose: Choose }) {
  const planes = useMemo(() => notBlank(colouring), [colouring]);
  const [wanted, setPage] = useState(0);
  const total = colouring.left.states.length * colouring.right.states.length;
  if (total === 1) return null;
  const pages = Math.ceil(planes.length / PAGE);
  const page = Math.min(wanted, Math.max(0, pages - 1));
  const picker = (title: string, axis: CounterAxis, value: number, pick: (state: number) => void) => (
    <select aria-label={title} value={value} onChange={(event) => pick(Number(event.currentTarget.value))}>
      {axis.states.map((state) => (
        <option value={state}>{colouring.states[state]!.name}</option>
      ))}
    </select>
  );
  const turn = (title: string, sign: string, by: number) => (
    <button type="button" class="quiet" aria-label={title} title={title} onClick={() => setPage((page + by + pages) % pages)}>
      {sign}
    </button>
  );

  return (
    <section class="planes" aria-label="Planes">
      <div class="controls">
        <span>Plane</span>
        {picker("Left state", colouring.left, left.index, (p) => choose(p, right.index))}
        {picker("Right state", colouring.right, right.index, (q) => choose(left.index, q))}
        <span class="planes-count">
          {planes.length} of {total} {planes.length === 1 ? "is" : "are"} not blank
        </span>
        {pages > 1 && (
          <span>
            {turn("Earlier planes", "‹", -1)} {page + 1} / {pages} {turn("Further planes", "›", 1)}
          </span>
        )}
      </div>
      <ul>
        {planes.slice(page * PAGE, (page + 1) * PAGE).map(([p, q]) => {
          const label = [labelOf(colouring, p), ", ", labelOf(colouring, q)];
          return (
            <li key={`${p} ${q}`}>
              <button type="button" title={plain(label)} aria-label={`Plane ${plain(label)}`} aria-pressed={p === left.index && q === right.index} onClick={() => choose(p, q)}>
                <Thumbnail colouring={colouring} p={p} q={q} />
                <LabelText label={label} />
              </button>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
