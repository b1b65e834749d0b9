import type { ClassReport } from "../api";

const meanings: Record<ClassReport["name"], string> = {
  "finite-state": "Finitely many configurations are reachable.",
  pBPA: "There is one control state.",
  "normed pBPA": "There is one control state, and every symbol can be popped.",
  pOCA: "The stack is a counter over a bottom marker.",
  pvPDA: "Each action always pushes, always pops, or always keeps the height.",
  "fully probabilistic": "No head has two rules for one action.",
  "non-probabilistic": "Every rule has a single outcome.",
};

export const capitalised = (clause: string) => clause.charAt(0).toUpperCase() + clause.slice(1);

export function Classes({ classes, selectRule }: { classes: ClassReport[]; selectRule: (rule: number) => void }) {
  const applying = classes.filter(({ applies }) => applies).map(({ name }) => name);
  return (
    <details>
      <summary>Classes: {applying.join(", ") || "a general pPDA"}</summary>
      <table class="classes">
        <caption class="visually-hidden">The classes of the part that the query reaches</caption>
        <tbody>
          {classes.map(({ name, applies, reason, rules }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{applies ? <strong>yes</strong> : "no"}</td>
              <td>
                {applies ? meanings[name] : capitalised(reason ?? "") + (rules.length ? ": " : ".")}
                {rules.map(({ index, text }) => (
                  <button key={index} type="button" class="quiet" title="Mark this rule in the editor" onClick={() => selectRule(index)}>
                    <code>{text.length > 120 ? `${text.slice(0, 120)}…` : text}</code>
                  </button>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}
