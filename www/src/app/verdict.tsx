import type { ComponentChildren } from "preact";
import type { Verdict as Kind } from "../api";
import type { Pair } from "../views/contract";
import { Configuration } from "../views/math";
import { hasErrors, type Analysis } from "./analysis";
import { Classes } from "./classes";
import { Finding, headlines, Provenance } from "./finding";

/** Why nothing is being checked. */
export type Pause = "hidden" | "stopped" | "costly";

interface Props {
  analysis: Analysis;
  /** The pair in question, even before it has a result. */
  pair: Pair | undefined;
  pause: Pause | undefined;
  timeoutMs: number;
  stop: () => void;
  resume: () => void;
  allow: (timeoutMs: number) => void;
  /** Present while a pair other than the file's query is asked. */
  leaveAsked: (() => void) | undefined;
  selectRule: (rule: number) => void;
  /** What the views have to say about the result. */
  children: ComponentChildren;
}

interface Status {
  headline: string;
  text: ComponentChildren;
  kind?: Kind;
  action?: [label: string, run: () => void];
  answered?: boolean;
}

const duration = (ms: number) => (ms < 120_000 ? `${ms / 1000} seconds` : `${ms / 60_000} minutes`);

function statusOf({ analysis, pair, pause, timeoutMs, resume, allow }: Props): Status {
  const { reading, subject, working, slow, failure } = analysis;
  const unknown = (text: string, label: string): Status => ({ headline: "Unknown.", kind: "unknown", text, action: [label, resume] });
  const question = pair && (
    <>
      Are <Configuration text={pair.left} /> and <Configuration text={pair.right} /> bisimilar?
    </>
  );
  const checking = { headline: "Checking…", text: question };

  if (failure) return unknown(failure, "Try again");
  if (!reading || (working === "selected" && slow && !pause)) return checking;
  if (hasErrors(reading.outline)) {
    const count = reading.outline.diagnostics.filter(({ severity }) => severity === "error").length;
    return { headline: "No verdict yet.", text: `The rules have ${count === 1 ? "a mistake" : `${count} mistakes`}, listed under the editor.` };
  }
  if (!pair) {
    const text = (
      <>
        Add a line such as <code>check pX ~ qX</code> to compare two configurations.
      </>
    );
    return { headline: "No query yet.", text };
  }
  if (pause === "hidden") return { headline: "Your turn.", text: question, action: ["Show the verdict", resume] };

  const result = subject?.result;
  if (!result) {
    if (pause === "stopped") return unknown("You stopped the check.", "Check again");
    if (pause === "costly") return unknown("These rules ran long without a verdict last time, so they have not been checked.", "Check now");
    return checking;
  }
  const longer = timeoutMs * 6;
  return {
    headline: `${headlines[result.verdict]}.`,
    kind: result.verdict,
    text: <Finding result={result} />,
    action: result.limit === "time" ? [`Try for ${duration(longer)}`, () => allow(longer)] : undefined,
    answered: true,
  };
}

export function Verdict(props: Props) {
  const { analysis, timeoutMs, stop, leaveAsked, selectRule, children } = props;
  const { working, slow, progress } = analysis;
  const { headline, text, kind, action, answered } = statusOf(props);
  const result = answered ? analysis.subject?.result : undefined;
  const running = working && slow && !props.pause;
  // One button for both, so that the keyboard's focus stays when Stop turns into Check again.
  const [label, run] = running ? ["Stop", stop] : (action ?? []);
  return (
    <div class="verdict" data-verdict={kind}>
      <p role="status">
        <strong>{headline}</strong> {text}
      </p>
      {result && children}
      {result && <Provenance result={result} />}
      {result && result.classes.length > 0 && <Classes classes={result.classes} selectRule={selectRule} />}
      {(run || leaveAsked) && (
        <div class="controls">
          {run && (
            <button type="button" onClick={run}>
              {label}
            </button>
          )}
          {running && <progress aria-label="Time used" max={timeoutMs} value={progress?.milliseconds ?? 0} />}
          {running && (
            <span>
              {working === "others" && "Checking the other queries. "}
              {progress && `${Math.floor(progress.milliseconds / 1000)} of at most ${timeoutMs / 1000} seconds`}
            </span>
          )}
          {leaveAsked && (
            <button type="button" onClick={leaveAsked}>
              Back to the query in the rules
            </button>
          )}
        </div>
      )}
    </div>
  );
}
