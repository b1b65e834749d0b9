import { latexExport, texRules } from "../figure";
import { pool } from "../worker/fetched";

export const rulesAsLatex = (source: string) =>
  latexExport("rules", async () => {
    const { diagnostics, rules, ruleCount, queries } = await pool.call("outline", [source]);
    if (diagnostics.some(({ severity }) => severity === "error")) throw new Error("the rules have mistakes.");
    if (rules.length < ruleCount) throw new Error("there are too many rules to set as LaTeX.");
    return texRules(rules, queries);
  });
