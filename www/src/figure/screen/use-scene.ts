import { useEffect, useMemo, useState } from "preact/hooks";
import { graphScene, gridScene, type Scene } from "../formats/svg-scene";
import { automatic } from "../layout/automatic";
import { given } from "../layout/columns";
import { draw } from "../layout/drawing";
import { arrows, problemOf, type Solution } from "../layout/sizes";
import type { Figure, Graph } from "../model";
import { onScreen } from "../palette";

function prepare(graph: Graph) {
  const all = arrows(graph);
  const problem = problemOf(graph, all);
  const solution = given(graph, problem);
  // Dagre runs again only when a size or an edge changes, so restyling moves nothing.
  return { all, problem, solution, key: solution ? undefined : JSON.stringify(problem) };
}

/** The figure's scene, or nothing while it is being laid out. */
export function useScene(figure: Figure): Scene | undefined {
  const prepared = useMemo(() => (figure.kind === "graph" ? prepare(figure) : undefined), [figure]);
  const [solved, setSolved] = useState<{ key: string; solution: Solution }>();
  const key = prepared?.key;

  useEffect(() => {
    if (!prepared || key === undefined) return;
    const controller = new AbortController();
    void automatic(prepared.problem, controller.signal).then((solution) => {
      if (!controller.signal.aborted) setSolved({ key, solution });
    });
    return () => controller.abort();
  }, [key]);

  const solution = prepared?.solution ?? (solved?.key === key ? solved?.solution : undefined);
  return useMemo(() => {
    if (figure.kind === "grid") return gridScene(figure, onScreen);
    return prepared && solution && graphScene(draw(figure, prepared.all, prepared.problem, solution), onScreen);
  }, [figure, solution]);
}
