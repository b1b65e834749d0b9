import { useEffect, useState } from "preact/hooks";
import type { TourProps } from "../views/contract";
import { Configuration } from "../views/math";
import { steps } from "./steps";

function Prose({ text }: { text: string }) {
  return <>{text.split("$").map((part, index) => (index % 2 ? <Configuration text={part} /> : part))}</>;
}

export default function Tour({ openExample, close }: TourProps) {
  const [index, setIndex] = useState(0);
  const step = steps[index];
  useEffect(() => step && openExample(step.example, { view: step.view, query: step.query }), [step]);
  if (!step) return null;
  const last = index === steps.length - 1;
  return (
    <section class="tour" aria-label="A tour of the paper">
      <div aria-live="polite">
        <p class="tour-place">
          Step {index + 1} of {steps.length} · {step.section} of the paper
        </p>
        <h2>{step.title}</h2>
        <p>
          <Prose text={step.text} />
        </p>
        <p>
          <b>Try it.</b> <Prose text={step.task} />
        </p>
      </div>
      <div class="controls">
        <button type="button" disabled={index === 0} onClick={() => setIndex(index - 1)}>
          Previous
        </button>
        <button type="button" class="primary" onClick={() => (last ? close() : setIndex(index + 1))}>
          {last ? "Finish" : "Next"}
        </button>
        {!last && (
          <button type="button" class="quiet" onClick={close}>
            Leave the tour
          </button>
        )}
      </div>
    </section>
  );
}
