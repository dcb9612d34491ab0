// What handlers read on the exceptions that they catch.
import { CallGraph } from "../../languages/javascript/errors/calls.ts";
import { ErrorFlow } from "../../languages/javascript/errors/flow.ts";
import { HANDLER_TEXT, handlersIn } from "../../languages/javascript/errors/handlers.ts";
import { placeOf, scriptOf } from "../../languages/javascript/script.ts";
import type { Project } from "../../project/project.ts";
import { RuntimeNames } from "./runtime-names.ts";

/** Each key with the first place that reads it. */
type Keys = ReadonlyMap<string, string>;

/** The keys that are read on what `isFailure` is asked about, and on all that is caught. */
export function keysReadOnCaught(project: Project): { tested: Keys; all: Keys } {
  const flow = new ErrorFlow(new CallGraph(project));
  for (const script of project.search("javascript", /\bisFailure\b/).map(scriptOf)) {
    for (const call of script.nodes.filter((it) => it.type === "CallExpression")) {
      const asked =
        RuntimeNames.of(script).called(call) === "isFailure" && script.binding(call.arguments[0]);
      if (asked) flow.intoPattern(script, asked.identifier);
    }
  }
  const tested = keysReadIn(flow);
  for (const script of project.search("javascript", HANDLER_TEXT).map(scriptOf))
    for (const handler of handlersIn(script)) flow.fromHandler(script, handler);
  return { tested, all: keysReadIn(flow) };
}

function keysReadIn(flow: ErrorFlow): Keys {
  const keys = new Map<string, string>();
  for (const { script, node, ...it } of flow.inspections) {
    // `explain(caught.error)` is rewritten.
    const isRewritten = RuntimeNames.of(script).called(script.parent(node)) === "explain";
    if (it.kind === "field" && !keys.has(it.name) && !isRewritten)
      keys.set(it.name, placeOf(script, node));
  }
  return keys;
}
