import { useRef } from "preact/hooks";
import type { Diagnostic, QueryResult } from "../../api";
import { ExportMenu } from "../../figure";
import type { View, ViewProps } from "../contract";
import { Related } from "../math";
import { useCall } from "../use-call";
import { Diagonal, SIDE } from "./diagonal";
import { samples } from "./samples";

const OPTIONS = { only: 0, formula: false, grid: false, timeoutMs: 5000 };
const MOST_MISTAKES = 8;

function Emptiness({ result }: { result: QueryResult }) {
  if (result.verdict === "unknown") return <p class="warning">Emptiness is unknown. {result.reason}</p>;
  const empty = result.verdict === "bisimilar";
  return (
    <p class="afa-emptiness">
      The language is {empty ? "empty" : "not empty"}, as <Related pair={result} sign={empty ? "∼" : "≁"} />.
    </p>
  );
}

function Mistake({ mistake: { message, position }, show }: { mistake: Diagnostic; show: (from: number, to: number) => void }) {
  return (
    <li class="warning">
      {position && (
        <button type="button" class="quiet" onClick={() => show(position.from, position.to)}>
          Line {position.line}, column {position.column}
        </button>
      )}{" "}
      {message.split("`").map((part, index) => (index % 2 ? <code>{part}</code> : part))}
    </li>
  );
}

function AfaView({ call, state, setState, openInEditor, readOnly }: ViewProps) {
  const text = typeof state.text === "string" ? state.text : Object.values(samples)[0]!;
  const from = typeof state.from === "number" && Number.isSafeInteger(state.from) && state.from > 0 ? state.from : 0;
  const field = useRef<HTMLTextAreaElement>(null);
  const translation = useCall(call, "generateAfa", [text]);
  const mistakes = translation.value?.diagnostics ?? [];
  // While the text has mistakes, the last good picture stays.
  const good = useRef(translation.value);
  if (translation.value?.text) good.current = translation.value;
  const rules = good.current?.text;
  const checked = useCall(call, "check", rules ? [rules, OPTIONS] : null);
  const fresh = useRef({ translation: good.current, result: checked.value?.results[0] });
  if (!checked.busy) fresh.current = { translation: good.current, result: checked.value?.results[0] };
  const { result } = fresh.current;
  const all = fresh.current.translation?.twins ?? [];
  const twins = all.find(([own]) => own === state.state) ?? all[fresh.current.translation?.start ?? 0];
  const error = translation.error ?? checked.error;

  function show(from: number, to: number) {
    field.current!.focus();
    field.current!.setSelectionRange(from, to);
  }

  return (
    <div class="afa" aria-busy={translation.busy || checked.busy}>
      <p>
        Bisimilarity of pOCA is PSPACE-hard, since it can tell whether an alternating automaton over one letter accepts anything. Type one, and see
        the lengths that it accepts as gaps in the diagonal.
      </p>
      <div class="afa-columns">
        <div class="afa-input">
          <textarea
            ref={field}
            aria-label="Alternating automaton"
            aria-invalid={mistakes.length > 0}
            rows={13}
            wrap="off"
            spellcheck={false}
            autocapitalize="off"
            value={text}
            onInput={(event) => setState({ text: event.currentTarget.value })}
          />
          <ul class="afa-mistakes" aria-live="polite">
            {mistakes.slice(0, MOST_MISTAKES).map((mistake) => (
              <Mistake mistake={mistake} show={show} />
            ))}
            {mistakes.length > MOST_MISTAKES && <li class="note">{mistakes.length - MOST_MISTAKES} more</li>}
          </ul>
          <p class="note">
            <code>q = r &amp; s</code> reads a letter and goes on in both states; with <code>|</code>, in either.
          </p>
          <div class="controls" role="group" aria-label="Samples">
            {Object.entries(samples).map(([title, sample]) => (
              <button
                type="button"
                aria-pressed={text === sample}
                onClick={() => setState({ text: sample, state: undefined, from: undefined, own: Object.values(samples).includes(text) ? state.own : text })}
              >
                {title}
              </button>
            ))}
            {typeof state.own === "string" && Object.values(samples).includes(text) && (
              <button type="button" onClick={() => setState({ text: state.own, own: undefined })}>
                Your text
              </button>
            )}
          </div>
          {rules && (
            <div class="controls">
              {!readOnly && (
                <button type="button" onClick={() => openInEditor(rules)}>
                  Open the pOCA in the editor
                </button>
              )}
              <ExportMenu label="Save" exports={[{ label: "Rules", file: "afa.ppda", make: () => rules }]} />
            </div>
          )}
        </div>
        <div class="afa-output">
          {error && <p class="warning">The construction was not finished: {error}</p>}
          {result && <Emptiness result={result} />}
          {result && !result.colouring && <p class="note">The colouring is too large to draw: its period is long, or it has very many states.</p>}
          {result?.colouring && twins && (
            <>
              <Diagonal colouring={result.colouring} twins={twins} from={from} />
              <div class="controls">
                <label>
                  State{" "}
                  <select value={twins[0]} onChange={(event) => setState({ state: event.currentTarget.value })}>
                    {all.map(([own]) => (
                      <option value={own}>{own}</option>
                    ))}
                  </select>
                </label>
                <label>
                  Lengths from{" "}
                  <input type="number" min={0} step={SIDE / 2} value={from} onChange={(event) => setState({ from: Math.floor(event.currentTarget.valueAsNumber) || undefined })} />
                </label>
              </div>
            </>
          )}
        </div>
      </div>
    </div>
  );
}

export default {
  id: "afa",
  title: "Alternating automaton",
  group: "build",
  order: 20,
  applies: () => true,
  Component: AfaView,
} satisfies View;
