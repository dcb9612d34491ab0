// Reads the codecs of a project that is on recodec's runtime into the model.
import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { returnedBy } from "../../languages/javascript/evaluation.ts";
import { nameApart } from "../../languages/javascript/holes.ts";
import { wordPattern } from "../../languages/javascript/mentions.ts";
import { Origins } from "../../languages/javascript/modules/origins.ts";
import { nameOfFunction, topLevelsOf } from "../../languages/javascript/top-level.ts";
import { scriptOf, type Script } from "../../languages/javascript/script.ts";
import { isFunction, rangeOf, withoutTypes } from "../../languages/javascript/syntax.ts";
import { Code } from "../../model/code.ts";
import {
  primitive,
  primitiveNames,
  reference,
  type Model,
  type PrimitiveName,
  type ReferenceModel,
  type Target,
} from "../../model/model.ts";
import type { Project } from "../../project/project.ts";
import { isWithin, versionsOf } from "../../project/versions.ts";
import { isRepeatable } from "./callbacks.ts";
import { wayOut } from "./escapes.ts";
import { RUNTIME_MENTION, RuntimeNames } from "./runtime-names.ts";
import { Operands } from "./operands.ts";
import { combinators } from "./table.ts";

export interface Place {
  readonly script: Script;
  readonly node: t.Node;
}

export interface Escape extends Place {
  readonly makers: readonly Place[];
  /** It goes to another package, or is taken apart. */
  readonly isForeign: boolean;
}

/** An expression that may stand in front of a dot. */
const PRIMARY = /^(Identifier|MemberExpression|CallExpression|TSNonNullExpression)$/;

function primitiveAt(script: Script, node: t.Node): PrimitiveName | undefined {
  const name = RuntimeNames.of(script).mentions.get(node);
  return primitiveNames.find((it) => it === name);
}

export class RuntimeReader {
  readonly origins: Origins;
  /** The mentions of the runtime, and the calls, that are part of something larger which was read. */
  readonly absorbed = new Set<t.Node>();
  /** A use of a codec, and where that codec is made. Undefined stands for any codec. */
  readonly links: [Place, Place | undefined][] = [];
  /** The expressions that get a name in front of the codec that holds them. */
  readonly evaluatedFirst = new Map<t.Node, string>();
  readonly #project: Project;
  readonly #models = new Map<t.Node, Model | Unsupported>();
  readonly #pending: (Place & { readonly target: Target })[] = [];
  #escapes: readonly Escape[] | undefined;
  readonly #unknown: Target[] = [];

  constructor(project: Project) {
    this.#project = project;
    this.origins = new Origins(project, () => true);
  }

  /** Whether the node is one of the runtime's codecs, or a call that makes one. */
  makesCodec(script: Script, node: t.Node): boolean {
    const names = RuntimeNames.of(script);
    return (
      Object.hasOwn(combinators, names.called(node) ?? "") ||
      primitiveAt(script, node) !== undefined
    );
  }

  /** Whether an expression is known to give a codec, and no function. */
  isCodec(script: Script, node: t.Node): boolean {
    const origin = this.origins.of(script, node);
    if (origin?.kind === "value" && isFunction(origin.node)) return false;
    return !!this.#makers({ script, node }, new Set())?.length;
  }

  /** Whether the only legacy decoders that a file may have are those with a `decode` that gives a Result. */
  decodesToResult({ file }: Script): boolean {
    const versions = versionsOf(this.#project, file.path, "decoders");
    const others = this.#project.search(
      "javascript",
      /["'](superstruct|runtypes|@mojotech\/json-type-validation)["']/,
    );
    return !!versions && isWithin(versions, ">=2") && others.length === 0;
  }

  /** The model of a node that `makesCodec`. */
  modelOf(script: Script, node: t.Node): Model {
    const model = this.#models.get(node) ?? attempt(() => this.#read(script, node));
    this.#models.set(node, model);
    if (model instanceof Unsupported) throw model;
    return model;
  }

  /** The model of any expression that gives a codec, as part of the code around it. */
  operand(script: Script, node: t.Node, isPart = true): Model {
    if (!this.makesCodec(script, node))
      return this.refer(script, node, isPart ? this.once(script, node) : undefined);
    this.absorbed.add(node);
    return this.modelOf(script, node);
  }

  /** The code of an expression that is evaluated where its codec is made, and that a target may move into a function. */
  once(script: Script, node: t.Node, isShared = false): Code {
    if (isFunction(node) || (!isShared && isRepeatable(this.origins, script, node)))
      return Code.source(rangeOf(node));
    const owner = RuntimeNames.of(script).called(
      script.parent(script.enclosingFunction(node) ?? node),
    );
    if (owner === "lazy" || owner === "entries" || owner === "indexed")
      throw new Unsupported(`a call inside \`${owner}\` would be repeated`);
    const name =
      this.evaluatedFirst.get(node) ??
      nameApart(`made${this.evaluatedFirst.size + 1}`, ...script.names);
    this.evaluatedFirst.set(node, name);
    return name;
  }

  /** A reference that copies an expression. Its target is known after `resolve`. */
  refer(script: Script, node: t.Node, source: Code = Code.source(rangeOf(node))): ReferenceModel {
    const model = reference(
      PRIMARY.test(node.type) || typeof source === "string" ? source : ["(", source, ")"],
    );
    this.#pending.push({ script, node, target: model.target });
    return model;
  }

  /** Gives every reference its target. One that cannot be followed may be any codec that escapes. */
  resolve(): void {
    for (let next; (next = this.#pending.pop());) {
      const places = this.#makers(next, new Set());
      for (const it of places ?? [undefined]) this.links.push([next, it]);
      const read = places && this.#modelsAt(places);
      next.target.isLocal = !!places?.every(
        (it) => it.script === next.script && !it.script.enclosingFunction(it.node),
      );
      if (!read) this.#unknown.push(next.target);
      else if (read.length === 1) next.target.model = read[0];
      else next.target.candidates = read;
    }
    if (this.#unknown.length === 0) return;
    const loose = new Map(
      this.escapes().flatMap(({ makers }) => makers.map((it) => [it.node, it] as const)),
    );
    const all = this.#modelsAt([...loose.values()]);
    for (const target of this.#unknown.splice(0)) target.candidates = all;
    this.resolve();
  }

  /** Each place that hands a codec on to where it cannot be followed. */
  escapes(): readonly Escape[] {
    if (this.#escapes) return this.#escapes;
    const users = this.#project.search("javascript", RUNTIME_MENTION).map(scriptOf);
    const names = users.flatMap((it) => topLevelsOf(it).map(({ id }) => id.name));
    const others = this.#project.search("javascript", wordPattern([...names, "recodec"]));
    const scripts = [...new Set([...users, ...others.map(scriptOf)])];
    return (this.#escapes = scripts.flatMap((script) =>
      script.nodes.flatMap((node): Escape[] => {
        const way = /^(Identifier|(Member|Call)Expression)$/.test(node.type)
          ? wayOut(this.origins, script, node)
          : undefined;
        const makers = way && this.#makers({ script, node }, new Set());
        return makers?.length ? [{ script, node, makers, isForeign: way === "foreign" }] : [];
      }),
    ));
  }

  #modelsAt(places: readonly Place[]): Model[] {
    const models = places.map((it) => attempt(() => this.modelOf(it.script, it.node)));
    return models.filter((it): it is Model => !(it instanceof Unsupported));
  }

  #read(script: Script, node: t.Node): Model {
    const names = RuntimeNames.of(script);
    if (node.type !== "CallExpression") return primitive(primitiveAt(script, node) ?? "json");
    this.absorbed.add(node.callee);
    const name = names.called(node) ?? "";
    return combinators[name]?.(new Operands(this, script, node, name)) ?? this.refer(script, node);
  }

  /** The calls of the runtime whose codec an expression may give. */
  #makers({ script, node: typed }: Place, open: Set<t.Node>): Place[] | undefined {
    const node = withoutTypes(typed);
    if (this.makesCodec(script, node)) return [{ script, node }];
    if (open.has(node)) return [];
    open.add(node);
    const among = (places: readonly Place[] | undefined): Place[] | undefined => {
      const found = places?.map((it) => this.#makers(it, open));
      return found?.every((it) => it !== undefined) ? found.flat() : undefined;
    };
    const returned = (file: Script, fn: t.Function): Place[] =>
      returnedBy(fn).flatMap((it) => (it ? [{ script: file, node: it }] : []));
    if (isFunction(node)) return among(returned(script, node));
    if (node.type === "ConditionalExpression")
      return among([node.consequent, node.alternate].map((it) => ({ script, node: it })));
    const origin = this.origins.of(script, node.type === "CallExpression" ? node.callee : node);
    if (origin?.kind === "value" && (origin.node !== node || isFunction(origin.node)))
      return node.type !== "CallExpression" || isFunction(origin.node)
        ? among([origin])
        : undefined;
    if (origin?.kind !== "external") return among(this.#argumentsFor(script, node));
    // In `const id = C.string`, the origin of `id` lies in the runtime.
    const exported = origin.route.at(-1)?.export;
    const declarator = script.parent(script.binding(node)?.identifier ?? node);
    if (exported) return among([{ script: exported.script, node: exported.value }]);
    return declarator?.type === "VariableDeclarator" && declarator.init
      ? among([{ script, node: declarator.init }])
      : undefined;
  }

  /** What is passed for a parameter, if its function is only ever called by name. */
  #argumentsFor(script: Script, node: t.Node): Place[] | undefined {
    const binding = script.binding(node);
    const fn =
      binding?.kind === "param" && binding.constant ? script.parent(binding.identifier) : undefined;
    const id = fn && isFunction(fn) ? nameOfFunction(script, fn) : undefined;
    if (!fn || !isFunction(fn) || typeof id !== "object") return undefined;
    const index = fn.params.findIndex((it) => it === binding?.identifier);
    const files = this.#project.search("javascript", wordPattern(id.name), id.name);
    const found: Place[] = [];
    for (const user of new Set([script, ...files.map(scriptOf)])) {
      for (const call of user.nodes) {
        if (call.type !== "CallExpression") continue;
        const isIt = (it: t.Node): boolean => {
          const origin = /^(Identifier|MemberExpression)$/.test(it.type)
            ? this.origins.of(user, it)
            : undefined;
          return origin?.kind === "value" && origin.node === fn;
        };
        if (call.arguments.some(isIt)) return undefined;
        const argument = isIt(call.callee) ? call.arguments[index] : undefined;
        if (argument) found.push({ script: user, node: argument });
      }
    }
    return found;
  }
}
