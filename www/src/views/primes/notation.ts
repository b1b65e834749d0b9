/** What the page and LaTeX both say of a decomposition. */
import type { DecompositionReport, PrimeWord, SymbolFactors } from "../../api";
import { configuration, sup, THIN, type Label } from "../../figure";

const MOST_DIGITS = 30;

/** Digits in threes. A number too long to read is rounded down. */
export function number(digits: string): Label {
  if (digits.length > MOST_DIGITS) return [`${digits[0]}.${digits.slice(1, 3)}… × 10`, sup(String(digits.length - 1))];
  return digits.length > 4 ? digits.replace(/\B(?=(\d{3})+$)/g, THIN) : digits;
}

export const word = ({ text }: PrimeWord): Label => configuration(text, Infinity);

export const norm = ({ norm }: SymbolFactors): Label => (norm ? number(norm) : "∞");

/** Stands in for the factors of a symbol that has none but itself. */
export function remark({ kind, norm }: SymbolFactors): string | undefined {
  if (kind === "composite") return undefined;
  if (kind === "dead") return "dead: it has no rules";
  return norm ? "prime" : "never popped";
}

export function principle({ normed, parting }: DecompositionReport): string {
  if (normed) {
    const outcome = parting ? "Here the factors differ." : "Here they are the same.";
    return `Two normed stacks are bisimilar exactly when they have the same prime factors. ${outcome}`;
  }
  const outcome = parting
    ? "The equations found leave two different words, which alone decides nothing."
    : "The equations turn both sides into the same word.";
  return `A symbol that is never popped hides what lies under it, and can hide a difference above it. ${outcome}`;
}
