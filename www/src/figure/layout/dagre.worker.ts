import { Graph, layout } from "@dagrejs/dagre";
import type { Point } from "../model";
import type { Problem, Solution } from "./sizes";

function solve({ direction, nodes, edges }: Problem): Solution {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: direction === "down" ? "TB" : "LR", nodesep: 20, edgesep: 12, ranksep: 40 });
  nodes.forEach(({ width, height, above }, index) => graph.setNode(`n${index}`, { width, height: height + 2 * above }));
  edges.forEach(({ from, to, width, height }, index) => {
    if (from !== to) graph.setEdge(`n${from}`, `n${to}`, { width, height, labelpos: "c" }, `e${index}`);
  });
  layout(graph);
  const point = ({ x = 0, y = 0 }: Partial<Point>) => ({ x, y });
  return {
    nodes: nodes.map((_, index) => point(graph.node(`n${index}`))),
    routes: edges.map(({ from, to }, index) => {
      if (from === to) return undefined;
      const edge = graph.edge(`n${from}`, `n${to}`, `e${index}`);
      const via: Point[] = edge.points.slice(1, -1).map(point);
      return { via, labelled: via.findIndex(({ x, y }) => x === edge.x && y === edge.y) };
    }),
  };
}

self.onmessage = ({ data }: MessageEvent<Problem>) => self.postMessage(solve(data));
