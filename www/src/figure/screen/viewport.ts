/** Pan and zoom, by mouse, touch and keyboard. It moves one transform, and redraws nothing. */
import { between, distance, type Box } from "../layout/geometry";
import type { Point } from "../model";

export const DIRECTIONS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

export class Viewport {
  private bounds: Box = { x: 0, y: 0, width: 1, height: 1 };
  private limits = { tallest: 0, leastScale: 0 };
  private size = { width: 0, height: 0 };
  /** The point of the picture in the middle of the frame. */
  private centre: Point = { x: 0, y: 0 };
  private scale = 1;
  /** Once the user has chosen a view, a new picture leaves it alone. */
  private moved = false;
  private pointers = new Map<number, Point>();
  private travelled = 0;
  private observer = new ResizeObserver(() => {
    // A frame later, since this changes the height that is observed.
    if (this.frame.clientWidth !== this.size.width) requestAnimationFrame(() => this.arrange());
  });

  constructor(
    private frame: HTMLElement,
    private layer: SVGGElement,
    /** Told whether part of the picture is out of sight. */
    private onClipped: (clipped: boolean) => void,
  ) {
    this.observer.observe(frame);
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.key(event));
    frame.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) this.pointers.clear();
      if (event.button === 0) this.pointers.set(event.pointerId, this.locate(event));
      this.travelled = 0;
    });
    frame.addEventListener("pointermove", (event) => this.drag(event));
    for (const end of ["pointerup", "pointercancel"] as const) {
      frame.addEventListener(end, (event) => this.pointers.delete(event.pointerId));
    }
  }

  close() {
    this.observer.disconnect();
  }

  show(bounds: Box, tallest: number, leastScale: number) {
    this.bounds = bounds;
    this.limits = { tallest, leastScale };
    this.arrange();
  }

  /** Shows all of the picture, however small that makes it. */
  fit() {
    this.scale = this.fitting();
    this.centre = this.bounds;
    this.moved = this.scale < this.limits.leastScale;
    this.apply();
  }

  /** `at` is in px from the middle of the frame, and stays put. */
  zoom(factor: number, at: Point = { x: 0, y: 0 }) {
    const scale = clamp(this.scale * factor, Math.min(0.5, this.fitting()), 6);
    const change = 1 / this.scale - 1 / scale;
    this.scale = scale;
    this.pan(-at.x * change * scale, -at.y * change * scale);
  }

  /** Pans just enough to bring a box into sight. */
  reveal(box: Box) {
    const nearest = (axis: "x" | "y", extent: "width" | "height") => {
      const slack = Math.max(0, (this.size[extent] / 2 - 24) / this.scale - box[extent] / 2);
      return clamp(this.centre[axis], box[axis] - slack, box[axis] + slack);
    };
    this.centre = { x: nearest("x", "width"), y: nearest("y", "height") };
    this.apply();
  }

  private fitting() {
    return Math.min(1.15, this.size.width / this.bounds.width, this.limits.tallest / this.bounds.height);
  }

  private arrange() {
    const { x, y, width, height } = this.bounds;
    this.size.width = this.frame.clientWidth;
    if (this.size.width === 0 || this.limits.tallest === 0) return;
    const scale = Math.max(this.fitting(), this.limits.leastScale);
    this.size.height = Math.ceil(Math.min(this.limits.tallest, height * scale));
    this.frame.style.height = `${this.size.height}px`;
    if (!this.moved) [this.scale, this.centre] = [scale, { x: x - width / 2, y: y - height / 2 }];
    this.apply();
  }

  private pan(dx: number, dy: number) {
    this.centre = { x: this.centre.x - dx / this.scale, y: this.centre.y - dy / this.scale };
    this.moved = true;
    this.apply();
  }

  private apply() {
    const { bounds, size, scale } = this;
    if (size.height === 0) return;
    const slackX = Math.max(0, (bounds.width - size.width / scale) / 2);
    const slackY = Math.max(0, (bounds.height - size.height / scale) / 2);
    const x = clamp(this.centre.x, bounds.x - slackX, bounds.x + slackX);
    const y = clamp(this.centre.y, bounds.y - slackY, bounds.y + slackY);
    this.centre = { x, y };
    this.layer.setAttribute("transform", `translate(${size.width / 2 - x * scale} ${size.height / 2 - y * scale}) scale(${scale})`);
    // A finger scrolls the page unless there is more of the picture that way.
    this.frame.style.touchAction = slackY > 1 ? "none" : "pan-y";
    this.onClipped(slackX > 1 || slackY > 1);
  }

  private locate({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    // Slides scale their content.
    const ratio = this.frame.offsetWidth / width;
    return { x: (clientX - left - width / 2) * ratio, y: (clientY - top - height / 2) * ratio };
  }

  private drag(event: PointerEvent) {
    const before = this.pointers.get(event.pointerId);
    if (!before || event.buttons === 0) return;
    const now = this.locate(event);
    this.travelled = Math.max(this.travelled, distance(before, now));
    if (this.travelled < 5) return;
    // Capturing also keeps the drag from ending in a click on a node.
    this.frame.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((point) => point !== now);
    const share = other ? 0.5 : 1;
    this.pan((now.x - before.x) * share, (now.y - before.y) * share);
    if (other) this.zoom(distance(now, other) / Math.max(1, distance(before, other)), between(now, other, 0.5));
  }

  /** A bare wheel belongs to the page. A pinch on a touchpad arrives with Ctrl. */
  private wheel(event: WheelEvent) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 16 : 1), -25, 25) / 100), this.locate(event));
  }

  private key(event: KeyboardEvent) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction) this.pan(-60 * direction.x, -60 * direction.y);
    else if (event.key === "+" || event.key === "=") this.zoom(1.25);
    else if (event.key === "-") this.zoom(0.8);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }
}
