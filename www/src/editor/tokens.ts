/** Enough of the rule language to colour a line and to find the name under the cursor. The wasm does the reading. */

const patterns = {
  comment: /(?:#|\/\/).*/u,
  arrow: /[-–—−](?:["“][^"“”]{0,200}["”]|[^"“>→⟶#]){0,200}[>→⟶]|[→⟶]/u,
  power: /\^\s*\d+|[⁰¹²³⁴-⁹]+/u,
  weight: /[\d.¼-¾⅐-⅞][\d./%]*/u,
  name: /["“][^"”]*["”]?|[$⊥ε]|[\p{L}_](?:(?<=_)\p{Lu}|(?!ε)[\p{Ll}\p{Lo}\p{M}\d₀-₉_'′’])*/u,
  sign: /[+|:~∼]/u,
};

type Kind = keyof typeof patterns;
export interface Token {
  kind: Kind;
  from: number;
  text: string;
}

const kinds = Object.keys(patterns) as Kind[];
const anyToken = new RegExp(kinds.map((kind) => `(${patterns[kind].source})`).join("|"), "gu");

export function tokens(line: string): Token[] {
  return Array.from(line.matchAll(anyToken), (match) => ({
    kind: kinds.find((_, index) => match[index + 1] !== undefined) ?? "sign",
    from: match.index,
    text: match[0],
  }));
}

/** A name as the wasm prints it. */
export function plainName(name: string): string {
  return name
    .replace(/[′’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[₀-₉]/g, (digit) => digit.normalize("NFKC"));
}
