import type * as t from "@babel/types";
import type { Project } from "../../../project/project.ts";
import { append } from "../../keyed-lists.ts";
import { memoize } from "../../memoize.ts";
import { isMinified } from "../compiled.ts";
import { escaped } from "../../patterns.ts";
import { ImportGraph } from "../modules/graph.ts";
import { Origins } from "../modules/origins.ts";
import { scriptOf, type Script } from "../script.ts";
import { childrenOf, isFunction, isMember, keyOf, stringOf } from "../syntax.ts";
import { nameOfFunction } from "../top-level.ts";

export interface Callee {
  readonly script: Script;
  readonly fn: t.Function;
}

export interface CallIn {
  readonly script: Script;
  readonly call: t.CallExpression;
}

/** Which of the project's functions a call may run. A method of an unknown object is any of its name. */
export class CallGraph {
  readonly origins: Origins;
  readonly #project: Project;
  readonly #targets = new Map<t.Node, readonly Callee[]>();
  readonly #calls = new Map<t.Node, readonly CallIn[]>();
  readonly #methods = new Map<string, Callee[]>();

  constructor(project: Project) {
    this.#project = project;
    this.origins = new Origins(project, () => true);
  }

  targetsOf(script: Script, callee: t.Node): readonly Callee[] {
    const known = this.#targets.get(callee);
    if (known) return known;
    // A callback that is handed round in a circle adds nothing to itself.
    this.#targets.set(callee, []);
    const targets = [
      ...new Map(this.#findTargets(script, callee).map((it) => [it.fn, it])).values(),
    ];
    this.#targets.set(callee, targets);
    return targets;
  }

  #findTargets(script: Script, callee: t.Node): readonly Callee[] {
    if (isFunction(callee)) return [{ script, fn: callee }];
    // What `once(report)` or `report.bind(log)` gives may call the function that it was made from.
    if (callee.type === "CallExpression") {
      const bound =
        callee.callee.type === "MemberExpression" && keyOf(callee.callee) === "bind"
          ? [callee.callee.object]
          : [];
      const given = callee.arguments.flatMap((it) =>
        it.type === "ArrayExpression" ? childrenOf(it) : it,
      );
      return [...bound, ...given].flatMap((it) => this.targetsOf(script, it));
    }
    const origin = this.origins.of(script, callee);
    if (origin?.kind === "external") return [];
    if (origin?.kind === "value" && origin.node.type === "CallExpression")
      return this.targetsOf(origin.script, origin.node);
    if (origin?.kind === "value" && isFunction(origin.node))
      return [{ script: origin.script, fn: origin.node }];
    if (
      origin?.kind === "value" &&
      /^Class(Declaration|Expression)$/.test(origin.node.type) &&
      "body" in origin.node
    ) {
      const members =
        origin.node.body && "body" in origin.node.body ? [origin.node.body.body].flat() : [];
      return members.flatMap((fn) =>
        fn?.type === "ClassMethod" && fn.kind === "constructor"
          ? { script: origin.script, fn }
          : [],
      );
    }
    if (isMember(callee)) return this.#methodsNamed(keyOf(callee));

    // A parameter holds whatever the callers of its function give.
    const id = script.binding(callee)?.identifier;
    const owner = id && script.parent(id);
    if (!id || !owner || !isFunction(owner)) return [];
    const index = owner.params.findIndex((it) => it === id);
    return this.callsOf({ script, fn: owner }).flatMap(({ script: home, call }) => {
      const given = call.arguments[index];
      return given ? this.targetsOf(home, given) : [];
    });
  }

  /** The calls of a function, in its own file and in those that import it. */
  callsOf(target: Callee): readonly CallIn[] {
    const calls = this.#calls.get(target.fn) ?? this.#findCalls(target);
    this.#calls.set(target.fn, calls);
    return calls;
  }

  #findCalls({ script, fn }: Callee): CallIn[] {
    const id = nameOfFunction(script, fn);
    const importers = ImportGraph.of(this.#project).importersOf(script.file.path);
    return (id === undefined ? [] : [script, ...importers.map(scriptOf)]).flatMap((home) =>
      [typeof id === "string" ? id : id?.name, IMPORTED]
        .flatMap((it) => callsIn(home).get(it ?? "") ?? [])
        .flatMap((call) => {
          const origin = this.origins.of(home, call.callee);
          const isIt = origin
            ? origin.kind === "value" && origin.node === fn
            : call.callee.type === "MemberExpression" && keyOf(call.callee) === id;
          return isIt ? [{ script: home, call }] : [];
        }),
    );
  }

  /** The functions that some emitter calls for an event. */
  listenersOf(event: string): Callee[] {
    return this.#scriptsWith(/\.(on|once|addListener)\(/).flatMap((script) =>
      (eventsIn(script).get(event) ?? []).flatMap((listener) => this.targetsOf(script, listener)),
    );
  }

  #methodsNamed(name: string | undefined): Callee[] {
    if (name === undefined || !/^[\w$]+$/.test(name)) return [];
    const known = this.#methods.get(name);
    if (known) return known;
    const declared = new RegExp(
      String.raw`(?<![\w$.])${escaped(name)}\s*(\([^()]*\)[^;\n]*\{|[:=]\s*(async\s*)?(\(|function|\w+\s*=>))`,
    );
    const methods = this.#scriptsWith(declared).flatMap((script) =>
      (methodsIn(script).get(name) ?? []).map((fn) => ({ script, fn })),
    );
    this.#methods.set(name, methods);
    return methods;
  }

  #scriptsWith(pattern: RegExp): Script[] {
    return this.#project
      .search("javascript", pattern)
      .filter((it) => !isMinified(it))
      .map(scriptOf);
  }
}

/** Makes a function that sorts some of a file's nodes by a name, and does so once for each file. */
function indexBy<T>(
  entryAt: (script: Script, node: t.Node) => [string, T] | undefined,
): (script: Script) => Map<string, T[]> {
  return memoize((script) => {
    const index = new Map<string, T[]>();
    for (const node of script.nodes) {
      const entry = entryAt(script, node);
      if (entry) append(index, ...entry);
    }
    return index;
  });
}

/** An import may give a function any name. */
const IMPORTED = "(imported)";

const callsIn = indexBy<t.CallExpression>((script, node) => {
  if (node.type !== "CallExpression") return undefined;
  const { callee } = node;
  if (script.binding(callee)?.kind === "module") return [IMPORTED, node];
  const name =
    callee.type === "MemberExpression"
      ? keyOf(callee)
      : callee.type === "Identifier" && callee.name;
  return name ? [name, node] : undefined;
});

/** The reads of each field in a file. */
export const fieldsIn = indexBy<t.Node>((_script, node) => {
  const key = node.type === "MemberExpression" ? keyOf(node) : undefined;
  return key === undefined ? undefined : [key, node];
});

const methodsIn = indexBy<t.Function>((script, node) => {
  if (!isFunction(node)) return undefined;
  const holder = "key" in node ? node : script.parent(node);
  return holder && "key" in holder && holder.key.type === "Identifier"
    ? [holder.key.name, node]
    : undefined;
});

const eventsIn = indexBy<t.Node>((_script, node) => {
  const [name, listener] = node.type === "CallExpression" ? node.arguments : [];
  const event = stringOf(name);
  return listener && event !== undefined ? [event, listener] : undefined;
});
