import type { FormulaPiece } from "../../api";

const signs: Record<string, string> = { "∧": "\u00a0∧ ", ",": ", " };

export function Name({ number }: { number: string }) {
  return (
    <span class="formula-name">
      <i>φ</i>
      {number !== "0" && <sub>{number}</sub>}
    </span>
  );
}

interface PiecesProps {
  pieces: FormulaPiece[];
  /** Makes the names of definitions into buttons. */
  follow?: (number: number) => void;
}

/** A line of a formula, or the sentence, set as mathematics. */
export function Pieces({ pieces, follow }: PiecesProps) {
  function set({ kind, text }: FormulaPiece) {
    switch (kind) {
      case "diamond":
        return (
          <>
            <wbr />⟨<i>{text}</i>⟩
          </>
        );
      case "atLeast":
        return (
          <span class="formula-bound">
            P<sub>≥{text}</sub>
          </span>
        );
      case "name":
        return follow ? (
          <button class="formula-link" onClick={() => follow(Number(text))}>
            <Name number={text} />
          </button>
        ) : (
          <Name number={text} />
        );
      case "action":
        return <i>{text}</i>;
      case "sign":
        return signs[text] ?? text;
      default:
        return text;
    }
  }
  return <>{pieces.map(set)}</>;
}
