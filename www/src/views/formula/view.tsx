import { useEffect, useRef, useState } from "preact/hooks";
import type { FormulaReport, QueryResult } from "../../api";
import { ExportMenu, latexExport } from "../../figure";
import type { ViewProps } from "../contract";
import { Configuration } from "../math";
import { formulaLatex } from "./latex";
import { Name, Pieces } from "./pieces";

const FIRST_LINES = 12;
const MORE_LINES = 100;

function Definitions({ formula: { definitions, omitted } }: { formula: FormulaReport }) {
  const [shown, setShown] = useState(FIRST_LINES);
  const [target, setTarget] = useState<{ number: number }>();
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (target) list.current?.querySelector<HTMLElement>(`[data-number="${target.number}"]`)?.focus();
  }, [target]);

  function follow(number: number) {
    setShown(Math.max(shown, number + 1));
    setTarget({ number });
  }

  const hidden = definitions.length - shown;
  return (
    <>
      <div class="formula-lines math" ref={list}>
        {definitions.slice(0, shown).map(({ pieces }, number) => (
          <div data-number={number} tabIndex={-1}>
            <Name number={String(number)} /> <span>=</span>{" "}
            <span>
              <Pieces pieces={pieces} follow={follow} />
            </span>
          </div>
        ))}
      </div>
      {hidden > 0 && (
        <p class="controls">
          {shown} of {definitions.length} definitions are shown.
          <button class="quiet" onClick={() => setShown(shown + MORE_LINES)}>
            Show {Math.min(hidden, MORE_LINES)} more
          </button>
        </p>
      )}
      {omitted > 0 && (
        <p class="warning">The last {omitted} definitions are not listed. The command line’s certificate has them all.</p>
      )}
    </>
  );
}

function Key() {
  return (
    <details class="formula-key" open>
      <summary>How to read it</summary>
      <dl>
        <dt>
          ⟨<i>a</i>⟩⊤
        </dt>
        <dd>
          There is an <i>a</i>-move.
        </dd>
        <dt>
          ⟨<i>a</i>⟩P<sub>≥p</sub> <i>ψ</i>
        </dt>
        <dd>
          Some <i>a</i>-move makes <i>ψ</i> true with probability at least <i>p</i>. Without a bound, the probability is 1.
        </dd>
        <dt>
          ⟨<i>a</i>⟩(…, …)
        </dt>
        <dd>One and the same move meets every bound in the list.</dd>
        <dt>¬, ∧</dt>
        <dd>Not, and. All but ∧ apply to the shortest formula that follows.</dd>
      </dl>
    </details>
  );
}

function whyNone({ depth, agreeUpTo }: QueryResult) {
  if (depth) return `No formula is shown: one of depth ${depth} does not fit within the limits.`;
  const bound = agreeUpTo && agreeUpTo !== "0" ? ` It would need a depth above ${agreeUpTo}.` : "";
  return `No formula is shown: the difference lies too deep for the limits.${bound}`;
}

export default function Formula({ result, showView }: ViewProps) {
  if (!result) return null;
  const { formula, left, right, depth, reason } = result;
  const play = (
    <button class="quiet" onClick={() => showView("game")}>
      Play it out
    </button>
  );
  if (!formula) {
    return (
      <div class="formula">
        <p>{whyNone(result)}</p>
        <p>{reason}</p>
        <p class="note">This verdict rests on the {result.engine} engine’s exact method. The checker has not confirmed it.</p>
        <div class="controls">{play}</div>
      </div>
    );
  }
  return (
    <div class="formula">
      <p>
        The formula <Name number="0" /> is true of <Configuration text={left} /> and false of <Configuration text={right} />.
      </p>
      <Definitions formula={formula} key={formula.text} />
      <p class="note">
        The checker evaluated it on both sides. Its depth is {depth}, and no shallower formula tells them apart.
      </p>
      <div class="controls">
        <ExportMenu exports={[latexExport("formula", () => formulaLatex(formula, result))]} />
        {play}
      </div>
      <Key />
    </div>
  );
}

export function Sentence({ result, showView }: ViewProps) {
  if (!result) return null;
  return (
    <p class="formula-sentence">
      {result.formula ? (
        <Pieces pieces={result.formula.words} follow={() => showView("formula")} />
      ) : (
        `${result.reason ?? ""} ${whyNone(result)}`
      )}
    </p>
  );
}
