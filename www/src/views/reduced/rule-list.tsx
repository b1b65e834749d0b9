import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

/** As in reduced.css. */
const LINE_PX = 20;
/** Lines drawn at once: more than the tallest list shows. */
const DRAWN = 64;
const AHEAD = 14;
const MOST_CHARACTERS = 400;

function index(text: string) {
  const starts: number[] = [];
  /** An empty line stands before the rules that each rule of the input brings. */
  const blocks: number[] = [];
  for (let at = 0; at < text.length; at = text.indexOf("\n", at) + 1 || text.length) {
    if (text[at] === "\n") blocks.push(starts.length);
    starts.push(at);
  }
  return { starts, blocks };
}

interface Props {
  text: string;
  /** Lines to mark and scroll to, counted from 1. */
  marked: { line: number; lines: number } | undefined;
  /** Gets the place of the input's rule that a clicked line comes from. */
  onPick: (rule: number) => void;
}

/** The reduced rules. Only the lines in sight are in the document. */
export function RuleList({ text, marked, onPick }: Props) {
  const { starts, blocks } = useMemo(() => index(text), [text]);
  const frame = useRef<HTMLDivElement>(null);
  const [inSight, setInSight] = useState(0);

  useLayoutEffect(() => {
    const list = frame.current!;
    if (!marked) return;
    const top = (marked.line - 2) * LINE_PX;
    const isVisible = top < list.scrollTop + list.clientHeight - 2 * LINE_PX && top + marked.lines * LINE_PX > list.scrollTop;
    if (!isVisible) list.scrollTop = top;
  }, [marked?.line, text]);

  const first = Math.max(0, Math.min(inSight - AHEAD, starts.length - DRAWN));
  const lines = starts.slice(first, first + DRAWN).map((start, offset) => {
    const number = first + offset + 1;
    const line = text.slice(start, Math.min((starts[number] ?? text.length) - 1, start + MOST_CHARACTERS));
    const Line = marked && number >= marked.line && number < marked.line + marked.lines ? "mark" : "div";
    return (
      <Line key={number} class={line.startsWith("#") ? "comment" : undefined} onClick={() => onPick(blocks.filter((block) => block < number).length - 1)}>
        {line.length < MOST_CHARACTERS ? line : `${line}…`}
      </Line>
    );
  });

  return (
    <div
      class="reduced-lines"
      ref={frame}
      tabIndex={0}
      role="group"
      aria-label="Rules of the reduced PDA"
      onScroll={({ currentTarget }) => setInSight(Math.floor(currentTarget.scrollTop / LINE_PX))}
    >
      <div style={{ height: `${starts.length * LINE_PX}px`, paddingTop: `${first * LINE_PX}px` }}>{lines}</div>
    </div>
  );
}
