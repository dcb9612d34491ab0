import {
  isMinified,
  skippedOutput,
  splitCompiled,
} from "../../../src/languages/javascript/compiled.ts";
import { jscodeshift, query } from "../../../src/languages/javascript/query.ts";
import { scriptOf } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { PassContext, Plan } from "../../../src/transform/transform.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { flattenAll, outermostFirst, type Decision } from "../rounds.ts";
import { flattenConditionals } from "./conditionals.ts";
import { Provenance } from "./provenance.ts";
import { flattenStatements } from "./statements.ts";

const twoBranches = /(\bif\s*\(|\?\s)[^]*(\bif\s*\(|\?\s)/;

export function javascriptPass(project: Project, context: PassContext): Plan {
  const files = project
    .search("javascript", twoBranches)
    .filter((it) => it.editable && !isMinified(it));
  const { compiled, sourceless } = splitCompiled(project, files);
  const plan = flattenAll(sourceless, (file) => decide(project, file), context);
  const withLadders = compiled.filter((it) => /\.TAG [!=]== ("Ok"|\/\* Ok \*\/)/.test(it.text));
  const skipped = skippedOutput(project, withLadders);
  return { ...plan, observations: [...plan.observations, ...skipped] };
}

function decide(project: Project, file: SourceFile): Decision[] {
  const j = jscodeshift();
  const script = scriptOf(file);
  const provenance = new Provenance(project, script);
  return outermostFirst(
    query(script).find([j.IfStatement, j.ConditionalExpression]),
    (node) => rangeOf(node).start,
    (node) =>
      node.type === "IfStatement"
        ? flattenStatements(script, provenance, node)
        : flattenConditionals(script, provenance, node),
  );
}
