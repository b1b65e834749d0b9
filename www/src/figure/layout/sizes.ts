/** What a layout needs to know of a graph: sizes and ends, without text or styles. */
import { joined, measure, plain, type Label } from "../label";
import { resolve, styleNames, type Graph, type GraphEdge, type Point, type Shape } from "../model";

export const NODE_TEXT = 16;
export const EDGE_TEXT = 14;
export const SMALL_TEXT = 12;
/** How far a loop rises over its node. */
export const LOOP = 26;

interface Size {
  width: number;
  height: number;
}

export interface Problem {
  direction: "right" | "down";
  /** `above` is the room that the node's loops need. */
  nodes: (Size & { above: number })[];
  /** The size is the label's. */
  edges: (Size & { from: number; to: number })[];
}

export interface Solution {
  nodes: Point[];
  /** For each edge, the points it passes and which of them carries the label. */
  routes?: ({ via: Point[]; labelled: number } | undefined)[];
}

export function nodeSize(label: Label | undefined, shape: Shape): Size {
  if (shape === "point") return { width: 7, height: 7 };
  const { width, height } = measure(label, NODE_TEXT);
  const diameter = Math.max(26, Math.hypot(width, height) + 8);
  if (shape === "circle") return { width: diameter, height: diameter };
  if (shape === "diamond") return { width: width + 2 * height + 16, height: width / 2 + height + 8 };
  return { width: Math.max(26, width + (shape === "plain" ? 8 : 18)), height: Math.max(18, height + 9) };
}

export interface Arrow extends GraphEdge {
  ends: [number, number];
  ids: string[];
}

/** The edges, with parallel ones merged. */
export function arrows(graph: Graph): Arrow[] {
  const index = new Map(graph.nodes.map((node, at) => [node.id, at]));
  const groups = new Map<string, { arrow: Arrow; labels: Map<string, Label> }>();
  for (const edge of graph.edges) {
    const [from, to] = [index.get(edge.from), index.get(edge.to)];
    if (from === undefined || to === undefined) throw new Error(`The edge ${edge.from} → ${edge.to} lacks a node.`);
    const key = [from, to, edge.bend, ...styleNames(edge.style)].join();
    const group = groups.get(key) ?? { arrow: { ...edge, ends: [from, to], ids: [] }, labels: new Map<string, Label>() };
    groups.set(key, group);
    if (edge.id !== undefined) group.arrow.ids.push(edge.id);
    if (edge.label) group.labels.set(plain(edge.label), edge.label);
  }
  return Array.from(groups.values(), ({ arrow, labels }) => ({
    ...arrow,
    label: labels.size ? joined([...labels.values()], labels.size > 3 ? ",\n" : ", ") : undefined,
  }));
}

export function problemOf(graph: Graph, all: Arrow[]): Problem {
  const nodes = graph.nodes.map((node) => {
    const { width, height } = nodeSize(node.label, resolve(graph, node.style).shape ?? "round");
    return { width: Math.max(width, node.width ?? 0), height, above: 0 };
  });
  const edges = all.map(({ ends: [from, to], label }) => ({ from, to, ...measure(label, EDGE_TEXT) }));
  for (const { from, to, height } of edges) if (from === to) nodes[from]!.above += LOOP + height;
  return { direction: graph.direction ?? "right", nodes, edges };
}
