import type { Pair } from "./contract";

/** Splits a printed configuration into its names, each with its exponent if it has one. */
export function names(configuration: string): { name: string; power?: string }[] {
  const found = configuration.matchAll(/((?:"[^"]*"|[^\s^])+)(?:\^(\d+))?/g);
  return Array.from(found, ([, name = "", power]) => ({ name, power }));
}

const MOST_NAMES = 60;

/** A configuration or a stack as the wasm prints it, set as mathematics. */
export function Configuration({ text }: { text: string }) {
  const all = names(text);
  return (
    <span class="math">
      {all.slice(0, MOST_NAMES).map(({ name, power }, index) => (
        <>
          {index > 0 && "\u2009"}
          <Name name={name} />
          {power && <sup>{power}</sup>}
        </>
      ))}
      {all.length > MOST_NAMES && `\u2009… (${all.length - MOST_NAMES} more)`}
    </span>
  );
}

function Name({ name }: { name: string }) {
  if (name === "eps") return <i>ε</i>;
  const parts = /^(\p{L}+)(\d*)('*)$/u.exec(name);
  if (!parts) return <i>{name}</i>;
  const [, letters, digits, primes = ""] = parts;
  return (
    <>
      <i>{letters}</i>
      {digits && <sub>{digits}</sub>}
      {"′".repeat(primes.length)}
    </>
  );
}

/** Two configurations with a relation between them. */
export function Related({ pair, sign = "∼" }: { pair: Pair; sign?: string }) {
  return (
    <span class="related">
      <Configuration text={pair.left} /> {sign} <Configuration text={pair.right} />
    </span>
  );
}
