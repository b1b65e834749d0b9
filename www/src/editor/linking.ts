/** Between places in the text and the selection that the views share. */
import type { Outline } from "../api";
import type { Selection } from "../views/contract";
import { names } from "../views/math";
import type { Span } from "./marks";

const overlap = (a: Span, b: Span) => a.from <= b.to && b.from <= a.to;

export function ruleAt({ rules }: Outline, line: Span): number | undefined {
  const index = rules.findIndex(({ spans }) => spans.some((span) => overlap(span, line)));
  return index < 0 ? undefined : index;
}

export function queryAt({ queries }: Outline, line: Span): number | undefined {
  const index = queries.findIndex(({ span }) => overlap(span, line));
  return index < 0 ? undefined : index;
}

/** The selected rule, else those that the selected configuration can use, else those picked in the game. */
export function selectedSpans({ rules, states }: Outline, { rule, configuration, game }: Selection): Span[] {
  const picked = rule === undefined ? [game?.left.rule, game?.right.rule] : [rule];
  const spans = [...new Set(picked)].flatMap((index) => (index === undefined ? [] : (rules[index]?.spans ?? [])));
  if (configuration === undefined || rule !== undefined) return spans;
  const top = names(configuration).slice(0, states.length ? 2 : 1);
  const head = top.map(({ name }) => name).join(" ");
  return rules.flatMap((rule) => (rule.head === head ? rule.spans : []));
}
