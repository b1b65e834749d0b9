/** Turns the positions of a graph's nodes into outlines, curves and places for labels. */
import { measure, type Label } from "../label";
import { resolve, type Graph, type GraphNode, type Point } from "../model";
import { along, around, bearing, between, border, distance, Occupancy, step } from "./geometry";
import type { Box, Curve, Outline } from "./geometry";
import { EDGE_TEXT, LOOP, SMALL_TEXT, type Arrow, type Problem, type Solution } from "./sizes";

export interface DrawnNode extends Outline {
  node: GraphNode;
}

export interface DrawnEdge {
  arrow: Arrow;
  curves: Curve[];
  /** How TikZ says it. Only a `route` needs its control points written out. */
  form: "route" | { bend: number } | { loop: number } | { level: number; reach: number };
  /** The label sits on this curve, at parameter `t`. */
  label?: Box & { curve: number; t: number };
}

export interface Drawing {
  graph: Graph;
  nodes: DrawnNode[];
  edges: DrawnEdge[];
  captions: { at: Point; label: Label }[];
  bounds: Box;
}

const radians = (degrees: number) => (degrees * Math.PI) / 180;

function bent(from: Outline, to: Outline, bend: number): Curve {
  const [out, back] = [bearing(from, to) - radians(bend), bearing(to, from) + radians(bend)];
  const [start, end] = [border(from, out), border(to, back)];
  // TikZ's own factor, so that `bend left` draws this very curve.
  const reach = 0.3915 * distance(start, end);
  return [start, step(start, out, reach), step(end, back, reach), end];
}

/** A level piece of this length at one end, for the label, and a curve over the rest of the way. */
function across(from: Outline, to: Outline, labelled: "start" | "end", level: number) {
  const [start, end] = [border(from, 0), border(to, Math.PI)];
  const joint = labelled === "start" ? step(start, 0, level) : step(end, Math.PI, level);
  const reach = (end.x - start.x - level) / 2;
  const piece = (a: Point, b: Point, reach: number): Curve => [a, step(a, 0, reach), step(b, Math.PI, reach), b];
  const [first, second] = labelled === "start" ? [level / 3, reach] : [reach, level / 3];
  return { curves: [piece(start, joint, first), piece(joint, end, second)], form: { level, reach } };
}

function loop(node: Outline, rise: number): Curve {
  const [out, back] = [radians(-115), radians(-65)];
  const [start, end] = [border(node, out), border(node, back)];
  return [start, step(start, out, rise * 1.4), step(end, back, rise * 1.4), end];
}

/** A smooth line with one curve for each point. It rounds the corners, and so never overshoots. */
function past(from: Outline, via: Point[], to: Outline): Curve[] {
  return via.map((corner, index) => {
    const [before, after] = [via[index - 1], via[index + 1]];
    const start = before ? between(before, corner, 0.5) : border(from, bearing(from, corner));
    const end = after ? between(corner, after, 0.5) : border(to, bearing(to, corner));
    return [start, between(start, corner, 2 / 3), between(end, corner, 2 / 3), end];
  });
}

function isStraight(from: Point, via: Point[], to: Point) {
  const angle = bearing(from, to);
  return via.every((point) => Math.abs(Math.sin(bearing(from, point) - angle)) * distance(from, point) < 3);
}

function headings(graph: Graph, nodes: DrawnNode[], top: number) {
  return (graph.headings ?? []).flatMap((label, column) => {
    const below = nodes.find(({ node }) => node.column === column);
    return below ? [{ at: { x: below.x, y: top - 12 - measure(label, EDGE_TEXT).height / 2 }, label }] : [];
  });
}

export const badgeBox = ({ x, y, width, height, node }: DrawnNode): Box => {
  const text = measure(node.badge, SMALL_TEXT);
  return { x: x + width / 2 + text.width / 2 - 3, y: y - height / 2 - 2, width: text.width + 6, height: text.height };
};

export function draw(graph: Graph, arrows: Arrow[], problem: Problem, solution: Solution): Drawing {
  const nodes = graph.nodes.map((node, index): DrawnNode => {
    const { width, height } = problem.nodes[index]!;
    return { node, ...solution.nodes[index]!, width, height, shape: resolve(graph, node.style).shape ?? "round" };
  });
  const occupied = new Occupancy();
  if (!solution.routes) for (const node of nodes) occupied.take(node);
  const pairs = new Set(arrows.map(({ ends }) => ends.join()));
  const earlier = new Map<string, number>();
  // One length for all, so that their labels stand in a column.
  const levels = { start: 0, end: 0 };
  arrows.forEach(({ across }, index) => across && (levels[across] = Math.max(levels[across], problem.edges[index]!.width + 22)));

  const edges = arrows.map((arrow, index): DrawnEdge => {
    const [from, to] = [nodes[arrow.ends[0]]!, nodes[arrow.ends[1]]!];
    const { width, height } = problem.edges[index]!;
    const labelOn = (curves: Curve[], curve: number, t: number) =>
      arrow.label ? { ...along(curves[curve]!, t), width: width + 6, height, curve, t } : undefined;
    const parallel = earlier.get(arrow.ends.join()) ?? 0;
    earlier.set(arrow.ends.join(), parallel + 1);

    if (from === to) {
      const rise = LOOP + parallel * (LOOP + height);
      const curves = [loop(from, rise)];
      const label = labelOn(curves, 0, 0.5);
      return { arrow, curves, form: { loop: rise }, label: label && { ...label, y: label.y - height / 2 - 1 } };
    }
    const route = solution.routes?.[index];
    if (route && !isStraight(from, route.via, to)) {
      const curves = past(from, route.via, to);
      return { arrow, curves, form: "route", label: labelOn(curves, Math.max(0, route.labelled), 0.5) };
    }
    if (arrow.across && !route) {
      const { curves, form } = across(from, to, arrow.across, levels[arrow.across]);
      return { arrow, curves, form, label: labelOn(curves, Number(arrow.across === "end"), 0.44) };
    }
    const isMutual = pairs.has([arrow.ends[1], arrow.ends[0]].join());
    const bend = route ? 0 : (arrow.bend ?? 22 * (parallel + Number(isMutual)));
    const curves = [bent(from, to, bend)];
    const [start, , , end] = curves[0]!;
    if (bend === 0) curves[0] = [start, between(start, end, 1 / 3), between(start, end, 2 / 3), end];
    const wanted = route?.via[route.labelled];
    const tries = wanted ? [distance(start, wanted) / distance(start, end)] : [0.5, 0.62, 0.38, 0.74, 0.26, 0.82];
    const places = arrow.label ? tries.map((t) => labelOn(curves, 0, t)!) : [];
    const label = places.find((place) => occupied.isFree(place)) ?? places[0];
    if (label && !route) occupied.take(label);
    return { arrow, curves, form: { bend }, label };
  });

  const boxes: Box[] = [...nodes, ...nodes.filter(({ node }) => node.badge).map(badgeBox)];
  for (const { curves, label } of edges) {
    if (label) boxes.push(label);
    for (const curve of curves) boxes.push({ ...along(curve, 0.5), width: 8, height: 8 });
  }
  const body = around(boxes, 0);
  const captions = [...(graph.captions ?? []), ...headings(graph, nodes, body.y - body.height / 2)];
  const captionBoxes = captions.map(({ at, label }) => ({ ...at, ...measure(label, EDGE_TEXT) }));
  return { graph, nodes, edges, captions, bounds: around([body, ...captionBoxes], 14) };
}
