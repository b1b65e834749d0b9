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
