/** What a point is, and why it has its colour. */
import { LabelText } from "../../figure";
import { abridged } from "./numbers";
import { beltAt, distance, isBisimilar, labelAt, slope, type At, type Plane } from "./plane";

function whereabouts(plane: Plane, at: At) {
  if (at.m < plane.colouring.initial && at.n < plane.colouring.initial) return "in the initial space";
  const belt = beltAt(plane, at);
  return belt ? `in the belt of slope ${slope(belt)}` : "in the background";
}

export function Explanation({ plane, at }: { plane: Plane; at: At }) {
  const [left, right] = [distance(plane.left.state, at.m), distance(plane.right.state, at.n)];
  const bisimilar = isBisimilar(plane, at);
  const { k } = plane.colouring;
  const steps = k === 1 ? "one step" : `${k} steps`;
  let reason = "The distances differ, so they are not bisimilar.";
  if (left === undefined && right === undefined) {
    reason = `Neither can reach INC, and they ${bisimilar ? `agree for ${steps}: bisimilar` : `differ within ${steps}: not bisimilar`}.`;
  } else if (left === right) {
    reason = bisimilar ? "The distances are equal, and every move has an answer: bisimilar." : "The distances are equal, but some move has no answer: not bisimilar.";
  }
  const [one, other] = [left, right].map((value) => (value === undefined ? "∞" : abridged(value)));
  return (
    <>
      <span>
        <LabelText label={[labelAt(plane.left, at.m), bisimilar ? " ∼ " : " ≁ ", labelAt(plane.right, at.n)]} />, {whereabouts(plane, at)}.
      </span>{" "}
      <span class="note">
        dist is {one} and {other}. {reason}
      </span>
    </>
  );
}

/** The paper's partition of the grid, in words. */
export function Summary({ plane }: { plane: Plane }) {
  const { initial, backgroundPeriod } = plane.colouring;
  return (
    <p class="note colouring-summary">
      This is the exact colouring of the whole infinite plane. The initial space has side {initial}, and the background has period{" "}
      {backgroundPeriod}.{plane.belts.length === 0 && " No belt crosses this plane."}
      {plane.belts.map((belt) => ` The belt of slope ${slope(belt)} has thickness ${belt.thickness} and period (${belt.period.join(", ")}).`)}
    </p>
  );
}
