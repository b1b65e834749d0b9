import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { figureExports, type Export } from "../exports";
import type { Figure } from "../model";
import { ExportMenu } from "./export-menu";
import { Legend } from "./legend";
import { Stage } from "./stage";
import { useScene } from "./use-scene";
import { Viewport } from "./viewport";

export interface PictureProps {
  /** Keep it in `useMemo`: a new object is drawn anew. */
  figure: Figure;
  /** Makes nodes and cells buttons. Gets a node's id, or a cell's `cellId`. */
  onPick?: (id: string) => void;
  /** The node or cell under the pointer or the focus. */
  onHover?: (id: string | undefined) => void;
  /** Ids of nodes, edges or cells. Highlights are not exported. */
  highlight?: string[];
  /** A node or cell to bring into sight, and for Tab to land on. */
  reveal?: string;
  /** The most that the frame takes, in px. */
  height?: number;
  /** More entries for the Export menu. */
  exports?: Export[];
  /** The caption. */
  children?: ComponentChildren;
}

/** A graph is not shrunk past legibility: it is shown in part instead. */
const LEAST_GRAPH_SCALE = 0.68;

export function Picture({ figure, onPick, onHover, highlight = [], reveal, height = 480, exports = [], children }: PictureProps) {
  const frame = useRef<HTMLDivElement>(null);
  const layer = useRef<SVGGElement>(null);
  const live = useRef<{ viewport: Viewport; stage: Stage }>(null);
  const [clipped, setClipped] = useState(false);
  const scene = useScene(figure);

  useLayoutEffect(() => {
    const viewport = new Viewport(frame.current!, layer.current!, setClipped);
    const stage = new Stage(layer.current!);
    live.current = { viewport, stage };
    return () => {
      viewport.close();
      stage.close();
    };
  }, []);

  useLayoutEffect(() => {
    const { viewport, stage } = live.current!;
    stage.handlers = { pick: onPick, hover: onHover, reveal: (box) => viewport.reveal(box) };
  });

  useLayoutEffect(() => live.current!.stage.highlight(highlight), [JSON.stringify(highlight)]);

  useLayoutEffect(() => {
    const { viewport, stage } = live.current!;
    frame.current!.setAttribute("aria-busy", "true");
    if (!scene) return;
    viewport.show(scene.bounds, height, figure.kind === "graph" ? LEAST_GRAPH_SCALE : 0);
    const box = scene.parts.find((part) => part.box && part.ids?.[0] === reveal)?.box;
    if (box) viewport.reveal(box);
    stage.show(scene, reveal, () => frame.current?.setAttribute("aria-busy", "false"));
  }, [scene, height, reveal, Boolean(onPick)]);

  const tool = (name: string, sign: string, act: (viewport: Viewport) => void) => (
    <button type="button" class="quiet" aria-label={name} title={name} onClick={() => act(live.current!.viewport)}>
      {sign}
    </button>
  );

  return (
    <figure class={`figure figure-${figure.kind}`} data-figure={figure.name}>
      <div
        class={clipped ? "figure-frame clipped" : "figure-frame"}
        ref={frame}
        tabIndex={0}
        role="group"
        aria-label={figure.title}
        aria-description="Arrow keys move, plus and minus zoom, and 0 shows the whole picture."
      >
        <svg role="none">
          <g ref={layer} />
        </svg>
      </div>
      <div class="figure-foot">
        <Legend figure={figure} />
        <div class="figure-tools">
          {clipped && <span>Drag to see the rest</span>}
          {tool("Zoom out", "−", (viewport) => viewport.zoom(0.8))}
          {tool("Zoom in", "+", (viewport) => viewport.zoom(1.25))}
          {tool("Fit the picture", "Fit", (viewport) => viewport.fit())}
          <ExportMenu exports={[...figureExports(figure.kind, figure.name, () => figure), ...exports]} />
        </div>
      </div>
      {children && <figcaption class="note">{children}</figcaption>}
    </figure>
  );
}
