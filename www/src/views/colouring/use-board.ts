import { useLayoutEffect, useRef } from "preact/hooks";
import type { Point } from "../../figure";
import { Board, type Content } from "./board";
import { showing, type Camera } from "./camera";
import type { At } from "./plane";
import { cameraState } from "./saved";

export const ZOOM = 1.5;
export const ORIGIN: At = { m: 0n, n: 0n };
export const KEYS_HELP = "Arrow keys move the point, and with Shift the view. Enter asks the pair, plus and minus zoom, and 0 goes to the origin.";

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

interface Wish {
  /** The saved camera. Without one, the board shows `point` at cells of this size. */
  camera: Camera | undefined;
  cell: number;
  point: At;
  /** A new query brings a new default. */
  query: string;
}

/** Keeps a board on a canvas, and its camera in step with the saved one. */
export function useBoard(content: Content, { camera, cell, point, query }: Wish, moveTo: (at: At) => void) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const board = useRef<Board>(null);
  const spell = (camera: Camera | undefined) => camera && JSON.stringify(cameraState(camera));

  useLayoutEffect(() => {
    board.current = new Board(canvas.current!, content);
    return () => board.current!.close();
  }, []);
  // What the board has just reported comes back here, and must not stop a move that began since.
  const reported = useRef<string>(undefined);
  const onRest = (rested: Camera) => {
    reported.current = spell(rested);
    content.onRest(rested);
  };
  useLayoutEffect(() => board.current!.show({ ...content, onRest }));
  useLayoutEffect(() => {
    if (!camera || spell(camera) !== reported.current) board.current!.place(camera ?? showing(point, cell, board.current!.size));
    reported.current = undefined;
  }, [spell(camera), cell, query]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    const along = (value: bigint, by: number) => (value + BigInt(by) < 0n ? 0n : value + BigInt(by));
    if (arrow && event.shiftKey) board.current!.pan({ x: arrow.x / 2, y: arrow.y / 2 });
    else if (arrow) moveTo({ m: along(point.m, arrow.x), n: along(point.n, arrow.y) });
    else if (event.key === "Enter" || event.key === " ") content.onPick(point);
    else if (event.key === "+" || event.key === "=") board.current!.zoom(ZOOM);
    else if (event.key === "-") board.current!.zoom(1 / ZOOM);
    else if (event.key === "0" || event.key === "Home") moveTo(ORIGIN);
    else return;
    event.preventDefault();
  }

  return { canvas, board, onKeyDown };
}
