import { useState } from "preact/hooks";
import { italic, LabelText } from "../../figure";
import { readCounter } from "./numbers";
import { alongBelt, beltAt, type At, type Plane } from "./plane";

/** "Go to m, n". Without an n it stays on the belt, which is hard to find by hand far out. */
export function GoTo({ plane, from, go }: { plane: Plane; from: At; go: (at: At) => void }) {
  const [texts, setTexts] = useState({ m: "", n: "" });
  const [mistake, setMistake] = useState<{ field: string; message: string }>();
  const belt = beltAt(plane, from) ?? plane.belts[0];

  function submit() {
    let field = "m";
    try {
      const m = readCounter(texts.m);
      field = "n";
      go(texts.n.trim() ? { m, n: readCounter(texts.n) } : belt ? alongBelt(plane, belt, m) : { m, n: m });
      setMistake(undefined);
    } catch (error) {
      setMistake({ field, message: (error as Error).message });
    }
  }

  const input = (field: "m" | "n", placeholder: string) => (
    <label>
      <LabelText label={italic(field)} />
      <input
        value={texts[field]}
        placeholder={placeholder}
        aria-invalid={mistake?.field === field}
        autocomplete="off"
        spellcheck={false}
        onInput={({ currentTarget: { value } }) => setTexts((before) => ({ ...before, [field]: value }))}
        onKeyDown={(event) => event.key === "Enter" && submit()}
      />
    </label>
  );

  // Not a form: a sandboxed frame may not submit one.
  return (
    <div class="controls go-to" role="group" aria-label="Go to a point">
      <span>Go to</span>
      {input("m", "10^30")}
      {input("n", belt ? "on the belt" : "the same")}
      <button type="button" onClick={submit}>
        Go
      </button>
      {mistake && (
        <span class="warning" role="alert">
          <i>{mistake.field}</i>: {mistake.message}
        </span>
      )}
    </div>
  );
}
