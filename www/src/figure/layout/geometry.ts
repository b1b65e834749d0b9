import type { Point, Shape } from "../model";

/** A rectangle by its centre. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface Outline extends Box {
  shape: Shape;
}

/** A cubic Bézier curve. */
export type Curve = [Point, Point, Point, Point];

export const distance = (a: Point, b: Point) => Math.hypot(b.x - a.x, b.y - a.y);
export const bearing = (a: Point, b: Point) => Math.atan2(b.y - a.y, b.x - a.x);
export const between = (a: Point, b: Point, t: number) => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t });
export const step = (from: Point, angle: number, length: number) => ({
  x: from.x + Math.cos(angle) * length,
  y: from.y + Math.sin(angle) * length,
});

export function along([a, b, c, d]: Curve, t: number): Point {
  const middle = between(b, c, t);
  return between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t);
}

/** Where the ray from a node's centre leaves it. */
export function border(node: Outline, angle: number): Point {
  const x = Math.abs(Math.cos(angle)) / (node.width / 2);
  const y = Math.abs(Math.sin(angle)) / (node.height / 2);
  const isRound = node.shape === "circle" || node.shape === "point";
  const norm = isRound ? Math.hypot(x, y) : node.shape === "diamond" ? x + y : Math.max(x, y);
  return step(node, angle, 1 / norm);
}

/** The smallest box around these, with a margin. */
export function around(boxes: Box[], margin: number): Box {
  let [left, top, right, bottom] = boxes.length ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x - width / 2);
    right = Math.max(right, x + width / 2);
    top = Math.min(top, y - height / 2);
    bottom = Math.max(bottom, y + height / 2);
  }
  const [width, height] = [right - left + 2 * margin, bottom - top + 2 * margin];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width, height };
}

/** Remembers roughly which parts of the plane are taken, in time linear in their area. */
export class Occupancy {
  private taken = new Set<number>();

  private *tiles({ x, y, width, height }: Box) {
    const tile = (at: number) => Math.round(at / 7);
    for (let i = tile(x - width / 2); i < tile(x + width / 2); i++) {
      for (let j = tile(y - height / 2); j < tile(y + height / 2); j++) yield i * 32768 + j;
    }
  }

  isFree(box: Box) {
    for (const tile of this.tiles(box)) if (this.taken.has(tile)) return false;
    return true;
  }

  take(box: Box) {
    for (const tile of this.tiles(box)) this.taken.add(tile);
  }
}
