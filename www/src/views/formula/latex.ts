import type { FormulaPiece, FormulaReport } from "../../api";
import { texAligned, texConfiguration, texName, texText, texWeight } from "../../figure";
import type { Pair } from "../contract";

const signs: Record<string, string> = { "¬": "\\neg", "∧": "\\wedge", "⊤": "\\top" };
/** A row is continued once it has about this many characters. */
const ROW = 50;

const name = (number: string | number) => (Number(number) === 0 ? "\\varphi" : `\\varphi_{${number}}`);

function math({ kind, text }: FormulaPiece) {
  switch (kind) {
    case "diamond":
      return `\\langle ${texName(text)} \\rangle`;
    case "atLeast":
      return `\\mathrm{P}_{\\geq ${text}}\\,`;
    case "name":
      return name(text);
    case "action":
      return texName(text);
    case "weight":
      return texWeight(text);
    default:
      return signs[text] ?? text;
  }
}

function rows(pieces: FormulaPiece[], number: number) {
  const lines = [`${name(number)} &=`];
  let width = 0;
  for (const piece of pieces) {
    if (width > ROW && (piece.kind === "diamond" || piece.kind === "atLeast")) {
      lines.push("&\\qquad");
      width = 0;
    }
    lines[lines.length - 1] += ` ${math(piece)}`;
    width += piece.text.length + 1;
  }
  return lines;
}

export function formulaLatex({ words, definitions, omitted }: FormulaReport, { left, right }: Pair) {
  const sentence = words.map((piece) => (piece.kind === "words" ? piece.text : `$${math(piece)}$`)).join("");
  return [
    `$${texConfiguration(left)} \\models \\varphi$ and $${texConfiguration(right)} \\not\\models \\varphi$, where`,
    texAligned(definitions.flatMap(({ pieces }, number) => rows(pieces, number))),
    ...(omitted ? [texText(`${omitted} more definitions are left out.`)] : []),
    sentence,
  ].join("\n");
}
