import type * as t from "@babel/types";
import { globalFunctions } from "../../../src/languages/javascript/built-ins.ts";
import { globalName } from "../../../src/languages/javascript/effects.ts";
import { acts } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { descendants, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Effect } from "../effects.ts";
import type { Migrator } from "./migrator.ts";
import { partsOf, type Sketch } from "./sketch.ts";

const pureStandard =
  /^(js_(json|dict|string|array|null\w*)|(belt|stdlib)_\w+|caml_(option|obj|int\w+|format|string))\.(?!\w*(Exn|Throw|[sS]et|push))/;

/** The effects of reading with a sketch. Its parameters are looked at where it is used. */
export function effectsOf(migrator: Migrator, from: Script, root: Sketch): Effect[] {
  const { users } = migrator;
  const effects: Effect[] = [];
  const seen = new Set<Sketch | t.Node>();

  const inSketch = (script: Script, sketch: Sketch): void => {
    if (seen.has(sketch) || (sketch.kind === "call" && sketch.direction === "encode")) return;
    seen.add(sketch);
    if (sketch.kind === "call") inCallee(script, sketch.callee, script.slice(sketch.callee));
    for (const { absence } of sketch.kind === "record" ? sketch.fields : []) {
      if (typeof absence?.gives === "object")
        inCode(script, absence.gives, script.slice(absence.gives));
    }
    for (const part of partsOf(sketch)) inSketch(script, part);
  };

  const inCallee = (script: Script, callee: t.Node, name: string): void => {
    const definition = migrator.definitions.get(migrator.coderAt(script, callee));
    if (definition) return inSketch(definition.script, definition.sketch);
    const found = users.anywhere.functionOf(script, callee);
    if (found) return inCode(found.script, found.fn, name);
    const global = globalName(script, callee) ?? "";
    const isPure = (globalFunctions.get(global)?.effects ?? "throws") !== "throws";
    if (isPure || users.member(script, callee) !== undefined) return;
    if (pureStandard.test(users.standard(script, callee) ?? "")) return;
    effects.push({ name, isCertain: global.startsWith("console.") });
  };

  const inCode = (script: Script, code: t.Node, name: string): void => {
    if (seen.has(code)) return;
    seen.add(code);
    for (const node of descendants(code)) {
      if (node.type === "ThrowStatement") effects.push({ name, isCertain: true });
      if (!acts(node)) continue;
      if (node.type === "CallExpression" || node.type === "NewExpression") {
        const [first] = node.arguments;
        const isCurried = users.standard(script, node.callee)?.startsWith("curry.");
        inCallee(script, isCurried && first ? first : node.callee, name);
        // What it is handed, it may call.
        for (const arg of node.arguments)
          if (users.anywhere.functionOf(script, arg)) inCallee(script, arg, name);
      } else if (node.type === "AssignmentExpression" || node.type === "UpdateExpression") {
        const target = "left" in node ? node.left : node.argument;
        const declared = script.binding(rootOf(target))?.identifier;
        if (!declared || !contains(rangeOf(code), rangeOf(declared)))
          effects.push({ name, isCertain: true });
      } else effects.push({ name, isCertain: false });
    }
  };

  inSketch(from, root);
  return effects;
}

function rootOf(node: t.Node): t.Node {
  return node.type === "MemberExpression" ? rootOf(node.object) : node;
}
