/** Runs dagre in one worker, shared by all pictures of a page. */
import { byDistance } from "./columns";
import type { Problem, Solution } from "./sizes";

const MOST_EDGES = 1200;
const PATIENCE_MS = 10_000;

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

async function run(problem: Problem, signal: AbortSignal | undefined): Promise<Solution | undefined> {
  const { default: DagreWorker } = await import("./dagre.worker?worker&inline");
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve(undefined);
    worker ??= new DagreWorker();
    const finish = (solution?: Solution) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", giveUp);
      resolve(solution);
    };
    const giveUp = () => {
      worker?.terminate();
      worker = undefined;
      finish();
    };
    const timer = setTimeout(giveUp, PATIENCE_MS);
    signal?.addEventListener("abort", giveUp);
    worker.onmessage = ({ data }: MessageEvent<Solution>) => finish(data);
    worker.onerror = (event) => {
      event.preventDefault();
      giveUp();
    };
    worker.postMessage(problem);
  });
}

/** Always gives a layout: a plainer one where dagre fails or takes too long. */
export async function automatic(problem: Problem, signal?: AbortSignal): Promise<Solution> {
  if (problem.edges.length > MOST_EDGES) return byDistance(problem);
  const job = queue.then(() => run(problem, signal)).catch(() => undefined);
  queue = job;
  return (await job) ?? byDistance(problem);
}
