/** A proof's statements as labels, which the page and LaTeX both set. */
import type { MatchedTarget, OpenConfiguration, ProofCondition, ProofEquation } from "../../api";
import { configuration, joined, name, sub, THIN, type Label } from "../../figure";

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

function variable(text: string): Label {
  const [, letter = text, digits = "", primes = ""] = /^(\p{L})([₀-₉]*)([′″‴]*)$/u.exec(text) ?? [];
  const ascii = Array.from(digits, (digit) => SUBSCRIPTS.indexOf(digit)).join("");
  return [name(letter), sub(ascii), primes.normalize("NFKC")];
}

export function open({ top, variable: rest }: OpenConfiguration, most?: number): Label {
  return joined([top && configuration(top, most), rest ? variable(rest) : ""].filter(Boolean), THIN);
}

export function statement({ left, right }: ProofCondition, most?: number): Label {
  return right ? [open(left, most), " ∼ ", open(right, most)] : [open(left, most), " is dead"];
}

export const hasVariables = (equations: ProofEquation[]) => equations.some(({ left, right }) => left.variable ?? right.variable);

export const target = ({ weight, configuration }: MatchedTarget, most?: number): Label => [`${weight}: `, open(configuration, most)];
