// The smallest transform: it turns a global `mustParse(text)` into `C.parseOrThrow(text)`.
//
// A real one reads definitions into a `Model` and hands them to the planner, as
// transforms/array-variants/javascript/hand-written/pass.ts does. The planner lists each under
// `migrations`, with how the old code rejected an input, since `verify` knows no transform by name.
// The transform names the old packages under `packages`, and under the plan's `libraries` the files
// that still need them. Every piece of legacy code that it leaves gets a `manual` finding.
import type { API, FileInfo, Options } from "jscodeshift";
import type { Observation } from "../../src/findings/finding.ts";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import { EditBuffers } from "../../src/languages/javascript/edit-buffers.ts";
import { jscodeshift, query } from "../../src/languages/javascript/query.ts";
import { scriptOf } from "../../src/languages/javascript/script.ts";
import { rangeOf } from "../../src/languages/javascript/syntax.ts";
import { emptyPlan, type Pass, type Transform } from "../../src/transform/transform.ts";

const javascript: Pass = (project, context) => {
  const buffers = new EditBuffers(project);
  const observations: Observation[] = [];
  for (const file of project.search("javascript", /\bmustParse\b/)) {
    if (!file.editable) continue;
    const script = scriptOf(file);
    const j = jscodeshift();
    const calls = query(script).find(j.CallExpression, { callee: (it) => script.isGlobal(it, "mustParse") });
    for (const node of calls) {
      const callee = rangeOf(node.callee);
      if (context.ignored(file, callee.start)) continue;
      const buffer = buffers.of(script);
      buffer.replace(callee, `${buffer.runtime()}.parseOrThrow`);
      const message = "`mustParse` becomes `parseOrThrow`.";
      observations.push({ file: file.path, offset: callee.start, rule: "use", message });
    }
  }
  return { ...emptyPlan, changes: buffers.changes(), observations };
};

export const mustParse: Transform = {
  name: "must-parse",
  summary: "the global mustParse",
  optIn: false,
  passes: [javascript],
};

export default function transformer(file: FileInfo, api: API, options: Options) {
  return transformFile(mustParse, file, api, options);
}
