import { useState } from "preact/hooks";
import type { Evidence, ProofBlock, QueryResult } from "../../api";
import { download, ExportMenu, latexExport } from "../../figure";
import type { ViewProps } from "../contract";
import { Configuration } from "../math";
import { Equation } from "./equations";
import { proofLatex } from "./latex";
import { hasVariables } from "./notation";

/** So many are added at a time, which keeps each render short. */
const PAGE = 20;
const CERTIFICATE = "certificate.json";

/** The equations of a pBPA's proof come with its decomposition. */
function evidenceOf({ evidence, decomposition }: QueryResult): Evidence {
  if (evidence?.kind !== "bpa" || !decomposition) return evidence!;
  return { ...evidence, equations: decomposition.equations, omitted: decomposition.omittedEquations };
}

function Block({ block, selection, select }: Pick<ViewProps, "selection" | "select"> & { block: ProofBlock }) {
  return (
    <li>
      {block.members.map((member) => (
        <button
          type="button"
          aria-pressed={selection.configuration === member}
          onClick={() => select({ configuration: selection.configuration === member ? undefined : member })}
        >
          <Configuration text={member} />
        </button>
      ))}
      {block.omitted > 0 && <span class="note">and {block.omitted.toLocaleString("en")} more</span>}
    </li>
  );
}

function CertificateButton({ source, result, call }: ViewProps) {
  const [progress, setProgress] = useState<"busy" | "saved" | Error>();

  async function save() {
    setProgress("busy");
    const queries = [`${result!.left} ~ ${result!.right}`];
    // The query may have been given longer than the default.
    const timeoutMs = Math.max(10_000, 4 * result!.milliseconds);
    const options = { queries, timeoutMs, certificate: true, formula: false, details: false, grid: false };
    const { certificate, results } = await call("check", [source, options]);
    if (!certificate || results[0]?.verdict !== "bisimilar") throw new Error(results[0]?.reason ?? "the proof was not found again.");
    download(CERTIFICATE, certificate);
    setProgress("saved");
  }

  return (
    <>
      <button type="button" aria-busy={progress === "busy"} onClick={() => progress === "busy" || save().catch(setProgress)}>
        Download the certificate
      </button>
      <span class="proof-outcome" aria-live="polite">
        {progress === "busy" && "Writing…"}
        {progress === "saved" && (
          <>
            Check it with <code>twinstack verify RULES {CERTIFICATE}</code>
          </>
        )}
        {progress instanceof Error && `No certificate was written: ${progress.message}`}
      </span>
    </>
  );
}

function Proof(props: ViewProps) {
  const { result, selection, select } = props;
  const evidence = evidenceOf(result!);
  const { summary, equations, blocks, omitted } = evidence;
  const [shown, setShown] = useState(PAGE);
  const hidden = Math.max(equations.length, blocks.length) - shown;
  const things = blocks.length > 0 ? "classes" : "equations";

  return (
    <div class="proof">
      <p>{summary}</p>
      {equations.length > 0 && (
        <>
          <ol class="proof-equations" aria-label="Equations">
            {equations.slice(0, shown).map((equation) => (
              <Equation key={equation.text} equation={equation} selection={selection} select={select} />
            ))}
          </ol>
          <p class="note">
            {hasVariables(equations) && "A variable stands for any rest of the stack. "}
            Open an equation to see how the moves of its two sides match.
          </p>
        </>
      )}
      {blocks.length > 0 && (
        <ol class="proof-blocks" aria-label="Classes">
          {blocks.slice(0, shown).map((block) => (
            <Block block={block} selection={selection} select={select} />
          ))}
        </ol>
      )}
      {hidden > 0 && (
        <p>
          <button type="button" onClick={() => setShown(shown + PAGE)}>
            Show more {things} ({hidden} left)
          </button>
        </p>
      )}
      {omitted > 0 && (
        <p class="note">
          The certificate holds {omitted.toLocaleString("en")} more {omitted === 1 ? "of these" : things}.
        </p>
      )}
      <div class="controls">
        <CertificateButton {...props} />
        <ExportMenu exports={[latexExport("proof", () => proofLatex(result!, evidence))]} />
      </div>
    </div>
  );
}

export default function ProofView(props: ViewProps) {
  return <Proof key={`${props.result?.left} ~ ${props.result?.right}`} {...props} />;
}
