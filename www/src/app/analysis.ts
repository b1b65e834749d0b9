import { useLayoutEffect, useMemo, useReducer, useRef } from "preact/hooks";
import type { Options, Outline, Progress, QueryResult, Verdict } from "../api";
import type { Pair, Subject } from "../views/contract";
import type { Pool } from "../worker/pool";

/** Work shorter than this shows no progress, and leaves the old verdict up, so that typing does not flicker. */
const SLOW_MS = 250;
/** A text this long is read only once the typing pauses. */
const LONG_TEXT = 100_000;
const PAUSE_MS = 300;

export interface Question {
  source: string;
  query: number;
  asked: Pair | undefined;
  /** How many queries, from the first, should get a verdict for the list. */
  listed: number;
  timeoutMs: number;
  /** The text is read, but nothing is checked. */
  paused: boolean;
}

export interface Reading {
  source: string;
  outline: Outline;
}

export interface Analysis {
  /** The latest text that was read, perhaps with mistakes. */
  reading?: Reading;
  /** The latest text without mistakes, with its results. */
  subject?: Subject;
  /** By query, for the text of `subject`. */
  verdicts: Verdict[];
  /** What is being worked on: the selected query, or the others of the list. */
  working?: "selected" | "others";
  slow?: boolean;
  progress?: Progress;
  failure?: string;
}

/** What is known of one text, so that choosing another query repeats nothing. */
interface Known {
  reading?: Reading;
  results: QueryResult[];
  verdicts: Verdict[];
}

export const hasErrors = ({ diagnostics }: Outline) => diagnostics.some(({ severity }) => severity === "error");
export const queryIndex = ({ queries }: Outline, query: number) => Math.max(0, Math.min(query, queries.length - 1));

async function analyse(pool: Pool, question: Question, known: Known, signal: AbortSignal, report: (change: Partial<Analysis>) => void) {
  const { source, asked, timeoutMs } = question;
  const check = async (options: Options) => {
    const { results, diagnostics } = await pool.call("check", [source, { timeoutMs, ...options }], signal, (progress: Progress) =>
      report({ progress }),
    );
    if (!results[0]) throw new Error(`This pair cannot be checked: ${diagnostics[0]?.message}`);
    return results[0];
  };

  known.reading ??= { source, outline: await pool.call("outline", [source], signal) };
  const { reading, results, verdicts } = known;
  const { outline } = reading;
  report({ reading });
  if (hasErrors(outline)) return;
  const index = queryIndex(outline, question.query);
  if (question.paused) {
    const base = results[index];
    return report({ verdicts, subject: { ...reading, base, result: asked ? undefined : base } });
  }

  const base = outline.queries.length ? (results[index] ??= await check({ only: index })) : undefined;
  if (base) verdicts[index] = base.verdict;
  const result = asked ? await check({ queries: [`${asked.left} ~ ${asked.right}`], grid: !base }) : base;
  report({ subject: { ...reading, base, result }, verdicts, working: "others", progress: undefined });

  for (let only = 0; only < Math.min(question.listed, outline.queries.length); only++) {
    verdicts[only] ??= (await check({ only, formula: false, details: false, grid: false })).verdict;
    report({ progress: undefined });
  }
}

/** Keeps the results in step with the question. A new `visit` starts from nothing, and a new `attempt` tries again. */
export function useAnalysis(pool: Pool, question: Question, visit: number, attempt: number): Analysis {
  const { source, query, asked, listed, timeoutMs, paused } = question;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const analysis = useMemo((): Analysis => ({ verdicts: [] }), [visit]);
  const known = useMemo((): Known => ({ results: [], verdicts: [] }), [source, timeoutMs]);
  const inputs = [analysis, known, query, asked?.left, asked?.right, listed, paused, attempt];
  // Already in this render, so that an old verdict is never shown as the settled answer to a new question.
  useMemo(() => Object.assign(analysis, { working: "selected", failure: undefined, progress: undefined }), inputs);
  const lastSource = useRef(source);

  useLayoutEffect(() => {
    const controller = new AbortController();
    const report = (change: Partial<Analysis>) => {
      if (controller.signal.aborted) return;
      Object.assign(analysis, change);
      redraw();
    };
    const start = () =>
      analyse(pool, question, known, controller.signal, report)
        .catch((error: Error) => report({ failure: error.message }))
        .finally(() => {
          clearTimeout(slow);
          report({ working: undefined, slow: false, progress: undefined });
        });
    const slow = setTimeout(() => report({ slow: true }), SLOW_MS);
    const typed = analysis.reading && source !== lastSource.current;
    lastSource.current = source;
    const pause = typed && source.length > LONG_TEXT ? setTimeout(start, PAUSE_MS) : void start();
    return () => {
      controller.abort();
      clearTimeout(slow);
      clearTimeout(pause);
    };
  }, inputs);

  return analysis;
}
