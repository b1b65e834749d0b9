import type { GameRound, Player } from "../../api";
import { Configuration } from "../math";
import { Step, title } from "./words";

/** The user's last move, and what the program has done since. */
export function Latest({ history, role }: { history: GameRound[]; role: Player }) {
  const steps = history.slice(-2).flatMap((round) => round.steps);
  const last = steps.at(-1);
  const latest = steps.slice(last?.player === role ? -1 : -2);
  return (
    <>
      {latest.map((step) => (
        <p>
          {step.player === role ? "You" : title(step.player)} {step.player === "attacker" ? "chose" : "answered"}{" "}
          <Step step={step} />.
        </p>
      ))}
    </>
  );
}

export function History({ history }: { history: GameRound[] }) {
  const rounds = history.filter((round) => round.steps.length > 0);
  if (rounds.length === 0) return null;
  const earlier = (rounds[0]?.number ?? 1) - 1;
  return (
    <details class="game-history" open>
      <summary>History</summary>
      {earlier > 0 && <p class="note">The first {earlier} rounds are not listed.</p>}
      {rounds.map(({ number, left, right, steps }) => (
        <div>
          <p>
            <b>Round {number}.</b> <Configuration text={left} /> against <Configuration text={right} />
          </p>
          <ol>
            {steps.map((step) => (
              <li>
                <span class="game-player">{title(step.player)}</span> <Step step={step} />
              </li>
            ))}
          </ol>
        </div>
      ))}
    </details>
  );
}
