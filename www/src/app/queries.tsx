import type { Verdict } from "../api";
import type { Pair } from "../views/contract";
import { Related } from "../views/math";

const words: Record<Verdict, string> = { bisimilar: "yes", "not-bisimilar": "no", unknown: "unknown" };

interface Props {
  queries: Pair[];
  verdicts: Verdict[];
  current: number | undefined;
  listed: number;
  choose: (query: number) => void;
  listMore: () => void;
}

/** The file's `check` lines, each with its answer. */
export function Queries({ queries, verdicts, current, listed, choose, listMore }: Props) {
  return (
    <div class="queries" role="group" aria-label="Queries">
      {queries.slice(0, listed).map((pair, index) => {
        const verdict = verdicts[index];
        return (
          <button key={index} type="button" aria-pressed={index === current} data-verdict={verdict} onClick={() => choose(index)}>
            <Related pair={pair} />? <small>{verdict && words[verdict]}</small>
          </button>
        );
      })}
      {queries.length > listed && (
        <button type="button" class="quiet" onClick={listMore}>
          {queries.length - listed} more…
        </button>
      )}
    </div>
  );
}
