import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../examples/", import.meta.url);

export const exampleNames = readdirSync(folder)
  .filter((file) => file.endsWith(".ppda"))
  .map((file) => file.slice(0, -".ppda".length));

export const exampleText = (name: string) => readFileSync(new URL(`${name}.ppda`, folder), "utf8");

/** A random walk on a ring, with one rule for each of its points. */
export function longText(rules: number) {
  const point = (index: number) => `S${index % rules}`;
  return Array.from({ length: rules }, (_, index) => `${point(index)} -a-> 1/3: ${point(index + 1)} + 2/3: ${point(index + 7)}\n`).join("");
}

/** In none of the classes, and the two sides first differ after more than 2^60 steps: no engine ends on it. */
export const endless = [
  ...Array.from({ length: 60 }, (_, level) => `p A${level + 1} -a-> p A${level} A${level}`),
  "p A0 -a-> q | p",
  "p A0 -b-> p A0 A0",
  ...Array.from({ length: 61 }, (_, level) => `q A${level} -c-> p A${level}`),
  "p Y -d-> p",
  "q Y -d-> p",
  "check p A60 Y ~ p A60 Z",
].join("\n");
