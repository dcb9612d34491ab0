import type * as t from "@babel/types";
import type { Project } from "../../../project/project.ts";
import { isMinified } from "../compiled.ts";
import { escaped } from "../mentions.ts";
import { ImportGraph } from "../modules/graph.ts";
import { Origins } from "../modules/origins.ts";
import { scriptOf, type Script } from "../script.ts";
import { isFunction, keyOf, stringOf } from "../syntax.ts";
import { nameOfFunction } from "../top-level.ts";

export interface FunctionIn {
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
  readonly #targets = new Map<t.Node, readonly FunctionIn[]>();
  readonly #calls = new Map<t.Node, readonly CallIn[]>();
  readonly #methods = new Map<string, FunctionIn[]>();

  constructor(project: Project) {
    this.#project = project;
    this.origins = new Origins(project, () => true);
  }

  targetsOf(script: Script, callee: t.Node): readonly FunctionIn[] {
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

  #findTargets(script: Script, callee: t.Node): readonly FunctionIn[] {
    if (isFunction(callee)) return [{ script, fn: callee }];
    const origin = this.origins.of(script, callee);
    if (origin?.kind === "external") return [];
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
    if (callee.type === "MemberExpression" || callee.type === "OptionalMemberExpression")
      return this.#methodsNamed(keyOf(callee));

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
  callsOf(target: FunctionIn): readonly CallIn[] {
    const calls = this.#calls.get(target.fn) ?? this.#findCalls(target);
    this.#calls.set(target.fn, calls);
    return calls;
  }

  #findCalls({ script, fn }: FunctionIn): CallIn[] {
    const id = nameOfFunction(script, fn);
    const importers = ImportGraph.of(this.#project).importersOf(script.file.path);
    return (id === undefined ? [] : [script, ...importers.map(scriptOf)]).flatMap((home) =>
      home.nodes.flatMap((call) => {
        if (call.type !== "CallExpression") return [];
        const origin = this.origins.of(home, call.callee);
        const isIt = origin
          ? origin.kind === "value" && origin.node === fn
          : call.callee.type === "MemberExpression" && keyOf(call.callee) === id;
        return isIt ? [{ script: home, call }] : [];
      }),
    );
  }

  /** The functions that some emitter calls for an event. */
  listenersOf(event: string): FunctionIn[] {
    return this.#nodesWith(/\.(on|once|addListener)\(/).flatMap(({ script, node }) => {
      const [name, listener] = node.type === "CallExpression" ? node.arguments : [];
      return listener && stringOf(name) === event ? this.targetsOf(script, listener) : [];
    });
  }

  #methodsNamed(name: string | undefined): FunctionIn[] {
    if (name === undefined || !/^[\w$]+$/.test(name)) return [];
    const declared = new RegExp(
      String.raw`(?<![\w$.])${escaped(name)}\s*(\([^()]*\)[^;\n]*\{|[:=]\s*(async\s*)?(\(|function|\w+\s*=>))`,
    );
    const methods =
      this.#methods.get(name) ??
      this.#nodesWith(declared).flatMap(({ script, node }) => {
        const holder = isFunction(node) && "key" in node ? node : script.parent(node);
        const key =
          holder && "key" in holder && holder.key.type === "Identifier" && holder.key.name;
        return isFunction(node) && key === name ? [{ script, fn: node }] : [];
      });
    this.#methods.set(name, methods);
    return methods;
  }

  #nodesWith(pattern: RegExp): { script: Script; node: t.Node }[] {
    const scripts = this.#project
      .search("javascript", pattern)
      .filter((it) => !isMinified(it))
      .map(scriptOf);
    return scripts.flatMap((script) => script.nodes.map((node) => ({ script, node })));
  }
}
