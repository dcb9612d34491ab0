import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { declare, holesIn, type Rewrite } from "../../../../src/languages/javascript/holes.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { isPlainFunction, rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  branchOnResult,
  canBranch,
  catchAll,
  soleCall,
  type Copier,
} from "../../../../src/plan/javascript/branches.ts";
import { movedCall, type Caller } from "../../../../src/plan/javascript/callers.ts";
import {
  throwingAdapter,
  type Adapter,
  type Definition as Planned,
  type Original,
} from "../../../../src/plan/javascript/definition.ts";
import type { Planner } from "../../../../src/plan/javascript/planner.ts";
import { useAt } from "../../../../src/plan/javascript/uses.ts";
import { typeText, type Definition } from "./definitions.ts";
import type { Reading } from "./read-reader.ts";

const adapter = throwingAdapter("fromGuard");

/** How the old name runs its codec: to the type that it declared, or to `nothing` for bad data. */
export function wrapperAdapter(
  { script, fn, role }: Definition,
  nothing: Reading["nothing"],
): Adapter {
  const gives = typeText(script, fn.returnType) || "any[]";
  if (role === "writer" && script.typescript && !/^(unknown|any)$/.test(gives))
    return { ...adapter, run: (...args) => [adapter.run(...args), ` as ${gives}`] };
  if (nothing === undefined) return adapter;
  return {
    ...adapter,
    contract: { failure: nothing === "null" ? "null" : "option" },
    run(codec, input) {
      const name = input === "result" ? "decoded" : "result";
      return Code.block([
        declare(script, name, Code.runtime("decode", [codec, input])),
        `return ${name}.ok ? ${name}.value : ${nothing}${script.style.semicolon}`,
      ]);
    },
  };
}

/** Moves each plain call of an old function to its codec. Any other use keeps the old name. */
export function moveCalls(planner: Planner, definitions: readonly Planned[]): void {
  const { users } = planner;
  const known = new Map(
    definitions.flatMap((codec) =>
      codec.originals.map((original) => [original.binding, { codec, original }] as const),
    ),
  );
  const replaced = new Set([...known.values()].map((it) => it.original.statement));

  for (const script of users.index.scripts.filter((it) => users.isEditable(it))) {
    const callAt = (node: t.Node | undefined): (Caller & { input: t.Node }) | undefined => {
      if (node?.type !== "CallExpression" || planner.isIgnored(script, node)) return undefined;
      const [input, extra] = node.arguments;
      const found = useAt(users.origins, script, node.callee, (it) => known.get(it));
      if (!found || !input || extra || /^(SpreadElement|SequenceExpression)$/.test(input.type))
        return undefined;
      const { codec, original } = found.definition;
      const use = { ...found, definition: codec };
      // A method of an object may have been replaced by the time of the call.
      const isNamed =
        use.node.type === "Identifier" || use.route.some((it) => it.site === use.node);
      if (
        !isNamed ||
        !canMove(original, codec.script, script, node) ||
        !planner.canRefer(script, use)
      )
        return undefined;
      const model = planner.reference(script, use, []);
      return {
        script,
        node,
        subject: use.node,
        model,
        direction: original.direction,
        adapter,
        input,
      };
    };
    const copy: Copier = (range, nodes, holes) =>
      Code.source(
        range,
        nodes.flatMap((it) => holesIn(script, it, (node) => rewrite(node, holes))),
      );
    const rewrite = (node: t.Node, holes: ReadonlyMap<t.Node, Code>): ReturnType<Rewrite> => {
      if (replaced.has(node)) return "keep";
      const call = callAt(node);
      const code =
        holes.get(node) ??
        (call ? movedCall(call, copy(rangeOf(call.input), [call.input], holes)) : branchAt(node));
      return code === undefined ? undefined : { code };
    };
    // Whatever the old reader threw is a failure of its codec, so `decode` never throws.
    const branchAt = (node: t.Node): Code | undefined => {
      if (!canBranch(script, node)) return undefined;
      const [call, recovery] = [callAt(soleCall(script, node)), catchAll(script, node.handler)];
      if (call?.direction !== "decode" || !recovery || !script.binding(call.input))
        return undefined;
      return branchOnResult(
        script,
        node,
        { ...call, input: Code.source(rangeOf(call.input)) },
        recovery,
        copy,
      );
    };
    for (const hole of holesIn(script, script.program, (it) => rewrite(it, new Map())))
      planner.replace(script, hole);
  }
}

/** `encode` gives `unknown`, where TypeScript knew more of what the writer gave. */
function canMove(original: Original, home: Script, script: Script, call: t.Node): boolean {
  const { direction, value } = original;
  if (direction === "decode") return original.adapter.contract.failure === "throws";
  const parent = script.parent(call);
  const isPrinted =
    parent?.type === "CallExpression" && globalName(script, parent.callee) === "JSON.stringify";
  const gives = isPlainFunction(value) ? typeText(home, value.returnType) : "";
  return !script.typescript || isPrinted || gives === "unknown";
}
