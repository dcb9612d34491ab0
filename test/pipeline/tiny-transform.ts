import type { Node } from "@babel/types";
import { traverseFast } from "@babel/types";
import { parseJavaScript } from "../../src/languages/javascript/parse.ts";
import type { Edit } from "../../src/layout/edit.ts";
import { type Pass, type Plan, type Transform, emptyPlan } from "../../src/transform/transform.ts";
import type { SourceFile } from "../../src/project/project.ts";

export function transformOf(name: string, ...passes: Pass[]): Transform {
  return { name, summary: name, optIn: false, passes };
}

export const LEGACY = 'import { old } from "old-json";\n';

function callsOf(file: SourceFile, name: string): Node[] {
  const callees: Node[] = [];
  traverseFast(parseJavaScript(file), (node) => {
    if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return;
    if (node.callee.name === name) callees.push(node.callee);
  });
  return callees;
}

/** Turns `old(text)` from the library `old-json` into `C.parseOrThrow(text)`, and a global one into `JSON.parse`. */
const javascript: Pass = (project, context) => {
  const plan = { changes: [], observations: [], neededBy: [] } as any;
  for (const file of project.search("javascript", /\bold\(/)) {
    const calls = callsOf(file, "old");
    if (!file.editable || calls.some(({ start }) => context.ignored(file, start!))) {
      plan.neededBy.push(file.path);
      continue;
    }
    const esm = /import \{ old \} from "old-json"/.exec(file.text);
    const header = esm ?? /const \{ old \} = require\("old-json"\)/.exec(file.text);
    const edits: Edit[] = calls.map(({ start, end }) => ({
      start: start!,
      end: end!,
      text: header ? "C.parseOrThrow" : "JSON.parse",
    }));
    const runtime = project.runtimeSpecifier(file.path, "codec", esm ? "esm" : "commonjs");
    const text = esm ? `import * as C from "${runtime}"` : `const C = require("${runtime}")`;
    if (header) edits.push({ start: header.index, end: header.index + header[0].length, text });
    plan.changes.push({ file: file.path, edits });
    for (const { start: offset } of calls) {
      plan.observations.push({ file: file.path, offset, rule: "use", message: "Moves." });
    }
  }
  return { ...emptyPlan, ...plan, libraries: [{ name: "old-json", neededBy: plan.neededBy }] };
};

const rescript: Pass = (project): Plan => {
  const files = project.search("rescript", /Old\.parse/);
  const editsOf = ({ text }: SourceFile) =>
    [...text.matchAll(/Old\.parse/g)].map(({ index }) => ({
      start: index,
      end: index + 9,
      text: "Recodec.parseOrThrow",
    }));
  return {
    ...emptyPlan,
    changes: files
      .filter((file) => file.editable)
      .map((file) => ({ file: file.path, edits: editsOf(file) })),
    libraries: [
      {
        name: "old-json",
        traces: /\bOld\./,
        neededBy: files.filter((file) => !file.editable).map(({ path }) => path),
      },
    ],
  };
};

export const tiny = transformOf("tiny", javascript, rescript);

/** Reports each call of a function, and changes nothing. */
export function reporting(name: string): Transform {
  return transformOf(`find-${name}`, (project) => ({
    ...emptyPlan,
    observations: project.search("javascript", new RegExp(name, "g")).flatMap((file) =>
      callsOf(file, name).map(({ start }) => ({
        file: file.path,
        offset: start!,
        rule: "still-throws",
        message: name,
      })),
    ),
  }));
}
