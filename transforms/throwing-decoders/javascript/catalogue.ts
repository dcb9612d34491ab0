import type * as t from "@babel/types";
import { requiredSpecifier } from "../../../src/languages/javascript/modules/exports.ts";
import type { Binding, Located, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isFunction,
  isPlainFunction,
  keyOf,
  soleExpression,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { append } from "../../../src/languages/keyed-lists.ts";
import { givesNothing } from "../../../src/read/javascript/functions.ts";
import { libraryOfType } from "./carriers.ts";
import {
  isShape,
  type Application,
  type Carrier,
  type Definition,
  type Use,
} from "./definition.ts";
import { evaluate, type Environment, type Evaluated } from "./evaluation.ts";
import type { Host } from "./hosts.ts";
import {
  kindOf,
  rowOf,
  type Library,
  type LibraryMember,
  type Runner,
} from "./libraries/library.ts";
import type { Symbols } from "./symbols.ts";

/** The definitions that are being migrated, and the expressions that name, build or run them. */
export class Catalogue {
  readonly symbols: Symbols;
  readonly carriers = new Map<Binding, Carrier>();
  readonly #known = new Map<Binding, Definition>();
  /** The functions that stay while their checks move, by the block that holds those. */
  readonly hosts = new Map<t.Node, readonly Host[]>();
  readonly #methods = new Map<t.Node, Definition>();
  readonly #methodsByScript = new Map<Script, t.Node[]>();
  readonly #methodsByClass = new Map<string, t.Node[]>();
  readonly #methodNames = new Set<string | undefined>();
  readonly #withdrawn = new Set<Definition>();
  readonly #pinned = new Set<t.Node>();
  /** The calls that are being evaluated, as a combinator may call itself. */
  readonly #open = new Set<t.Node>();
  readonly #parameters = new Map<Binding, Definition>();
  #hasActingChooser = false;

  constructor(symbols: Symbols) {
    this.symbols = symbols;
  }

  get definitions(): Definition[] {
    return [...this.#known.values()].filter((it) => !this.#withdrawn.has(it));
  }

  /** The static methods that are being migrated. They are no declarations, so `definitions` has none. */
  get methods(): Definition[] {
    return [...this.#methods.values()].filter((it) => !this.#withdrawn.has(it));
  }

  /** Those of `methods` that are in one file. */
  methodsOf(script: Script): Definition[] {
    return this.#standing(this.#methodsByScript.get(script));
  }

  hasMethodsInClass(name: string): boolean {
    return this.#standing(this.#methodsByClass.get(name)).length > 0;
  }

  #standing(methods: readonly t.Node[] = []): Definition[] {
    return methods
      .flatMap((it) => this.#methods.get(it) ?? [])
      .filter((it) => !this.#withdrawn.has(it));
  }

  /** It takes the place of an earlier reading of the same declaration. */
  add(definition: Definition): void {
    if (definition.host && !this.#methods.has(definition.value)) {
      append(this.#methodsByScript, definition.script, definition.value);
      append(this.#methodsByClass, definition.binding.identifier.name, definition.value);
      this.#methodNames.add(definition.id.name);
    }
    if (definition.host) this.#methods.set(definition.value, definition);
    else this.#known.set(definition.binding, definition);
    this.#hasActingChooser ||= definition.chooser?.isRepeatable === false;
    const variables = definition.chooser?.variables.map((id) => ({ id, decodes: true })) ?? [];
    for (const { id, decodes } of [...definition.parameters, ...variables]) {
      const binding = definition.script.binding(id);
      if (binding && decodes) this.#parameters.set(binding, definition);
      else if (binding) this.#parameters.delete(binding);
    }
  }

  /** From now on its name is that of an ordinary function. */
  withdraw(definition: Definition): void {
    this.#withdrawn.add(definition);
  }

  /** This one use has to go on naming the old function, or this one call has to go on being made. */
  pin(node: t.Node): void {
    this.#pinned.add(node);
  }

  use(script: Script, node: t.Node): Use | undefined {
    const use = this.#pinned.has(node) ? undefined : this.anyUse(script, node);
    if (!use || this.#withdrawn.has(use.definition)) return undefined;
    const { fn, id } = use.definition;
    // Such a function gave undefined, and its successor gives the input.
    const differs = fn !== undefined && node !== id && givesNothing(fn);
    return differs && !isRunForEffect(script, node) ? undefined : use;
  }

  /** Also of a withdrawn definition. A use through a local alias is none: the alias is the use. */
  anyUse(script: Script, node: t.Node): Use | undefined {
    const binding = script.binding(node);
    const local = binding && this.#known.get(binding);
    if (local) return { definition: local, node, route: [] };
    const method = node.type === "MemberExpression" && this.#methodAt(script, node);
    if (method) return method;
    if (!isImported(script, node)) return undefined;
    const route = this.symbols.origins.of(script, node)?.route ?? [];
    for (const [index, step] of route.entries()) {
      const exported = step.export.script.binding(step.export.value);
      const definition = exported && this.#known.get(exported);
      if (definition) return { definition, node, route: route.slice(0, index + 1) };
    }
    return undefined;
  }

  #methodAt(script: Script, node: t.MemberExpression): Use | undefined {
    const name = keyOf(node);
    const owner = this.#methodNames.has(name) && this.symbols.origins.of(script, node.object);
    if (!owner || owner.kind !== "value") return undefined;
    const definition = this.#methodsByScript
      .get(owner.script)
      ?.map((it) => this.#methods.get(it))
      .find((it) => it?.binding.node === owner.node && it.id.name === name);
    return definition && { definition, node, route: owner.route };
  }

  member(script: Script, node: t.Node): LibraryMember | undefined {
    if (!this.symbols.mayReachLibrary(script)) return undefined;
    const named = /^(Identifier|MemberExpression|TSQualifiedName)$/.test(node.type);
    const root = node.type === "MemberExpression" ? node.object : node;
    if (!named || this.anyUse(script, node) || this.anyUse(script, root)) return undefined;
    const member = this.symbols.member(script, node);
    const [head = "", tail] = member?.name.split(".") ?? [];
    // A method of a decoder, as in `string.verify`, is not a member of the library.
    const isOfClass = head === member?.library.error.differs?.className;
    return tail === undefined || isOfClass || (member && kindOf(member)) ? member : undefined;
  }

  /** The definition that has this identifier as a parameter or a variable that holds a codec. */
  ownerOf(script: Script, node: t.Node): Definition | undefined {
    const binding = script.binding(node);
    const owner = binding && this.#parameters.get(binding);
    return owner && !this.#withdrawn.has(owner) ? owner : undefined;
  }

  /** The parameter that this identifier names, if it holds a codec though its function is no definition. */
  carrierOf(script: Script, node: t.Node): Carrier | undefined {
    const binding = this.carriers.size > 0 ? script.binding(node) : undefined;
    const carrier = binding && this.carriers.get(binding);
    return carrier && !this.use(script, carrier.owner.id) ? carrier : undefined;
  }

  /** The same for the parameter that an argument is given to. */
  carrierFor(script: Script, argument: t.Node): Carrier | undefined {
    const call = this.carriers.size > 0 ? script.parent(argument) : undefined;
    if (call?.type !== "CallExpression" || call.callee === argument) return undefined;
    const called = this.symbols.origins.of(script, call.callee);
    if (called?.kind !== "value" || !isPlainFunction(called.node)) return undefined;
    const parameter = called.node.params[call.arguments.findIndex((it) => it === argument)];
    return parameter && this.carrierOf(called.script, parameter);
  }

  /** Whether an expression is a decoder that can become a codec. */
  isDecoder(script: Script, node: t.Node): boolean {
    return this.#source(script, node) !== undefined;
  }

  /** Whether making a decoder calls a chooser that is not repeatable, so that it matters when and how often that is done. */
  actsWhenBuilt(script: Script, root: t.Node): boolean {
    if (!this.#hasActingChooser || isFunction(root)) return false;
    const pending = new Map<t.Node, Script>([[root, script]]);
    for (const [code, home] of pending) {
      for (const node of evaluatedWith(isFunction(code) ? code.body : code)) {
        const called = node.type === "CallExpression" && this.use(home, node.callee)?.definition;
        if (called && called.chooser?.isRepeatable === false) return true;
        const bodies = called
          ? [{ script: called.script, node: called.value }]
          : this.evaluated(home, node)?.through;
        for (const it of bodies ?? []) pending.set(it.node, it.script);
      }
    }
    return false;
  }

  /** Whether it only makes a decoder, or a function which is called for one, as in `prop("a")(string)`. */
  buildsDecoder(script: Script, node: t.Node): boolean {
    if (this.isDecoder(script, node)) return !this.actsWhenBuilt(script, node);
    const parent = script.parent(node);
    const isCalled =
      node.type === "CallExpression" && parent?.type === "CallExpression" && parent.callee === node;
    return isCalled && this.buildsDecoder(script, parent);
  }

  /** Whether it is a decoder without a call of the project's own function being evaluated. */
  isPlainDecoder(script: Script, node: t.Node): boolean {
    return this.#source(script, node, false) !== undefined;
  }

  /** The decoder that a call of the project's own function makes, unless it has proved unreadable. */
  evaluated(script: Script, node: t.Node, environment?: Environment): Evaluated | undefined {
    if (node.type !== "CallExpression" || this.#pinned.has(node) || this.#open.has(node))
      return undefined;
    if (!this.symbols.mayReachLibrary(script)) return undefined;
    this.#open.add(node);
    const result = this.isPlainDecoder(script, node)
      ? undefined
      : evaluate(this, { script, node }, environment);
    this.#open.delete(node);
    return result;
  }

  /** A decoder and all the code that it is made from, through definitions and the project's own combinators. */
  partsOf(roots: ReadonlyMap<t.Node, Script>): Located[] {
    const parts: Located[] = [];
    const pending = new Map(roots);
    for (const [code, script] of pending) {
      for (const node of descendants(code)) {
        parts.push({ script, node });
        const definition = this.anyUse(script, node)?.definition;
        if (definition) pending.set(definition.value, definition.script);
        for (const it of this.evaluated(script, node)?.through ?? [])
          pending.set(it.node, it.script);
      }
    }
    return parts;
  }

  libraryOf(script: Script, node: t.Node): Library | undefined {
    return (this.#source(script, node) ?? this.use(script, node)?.definition)?.library;
  }

  /** The libraries whose failures may come out of a decoder. A hand-written one may use any. */
  librariesIn(script: Script, root: t.Node): Set<Library> {
    if (!this.symbols.mayReachLibrary(script)) return new Set();
    const parts = this.partsOf(new Map([[root, script]]));
    return new Set(
      parts.flatMap(
        (it) =>
          (
            this.anyUse(it.script, it.node)?.definition ??
            this.member(it.script, it.node) ??
            this.carrierOf(it.script, it.node)
          )?.library ?? [],
      ),
    );
  }

  /** Whether a decoder is called as a function, and throws. Those of `decoders` are not. */
  isCallable(script: Script, node: t.Node): boolean {
    const library = this.libraryOf(script, node);
    if (library?.runners === undefined) return true;
    const { maker = "none" } = library.runners;
    const definition = this.use(script, node)?.definition;
    if (definition?.kind === "value") return this.isCallable(definition.script, definition.value);
    if (definition) return definition.kind === "function";
    const made = this.evaluated(script, node);
    if (made)
      return made.member ? made.member.name === maker : this.isCallable(made.script, made.node);
    return node.type === "CallExpression" && this.member(script, node.callee)?.name === maker;
  }

  applicationOf(script: Script, node: t.Node): Application | undefined {
    if (node.type !== "CallExpression") return undefined;
    const { callee, arguments: args } = node;
    if (args.some((it) => it.type === "SpreadElement")) return undefined;
    const definition = this.use(script, callee)?.definition;
    if (definition?.input) {
      const { index, key } = definition.input;
      const input = args[index];
      const keyNode = key && args[key.index];
      const given = definition.parameters.every((it) => !it.decodes || args[it.index]);
      const surplus = args.length > (definition.fn?.params.length ?? 0);
      if (!input || (key && !keyNode) || !given || surplus) return undefined;
      return {
        node,
        callee,
        input,
        key: keyNode,
        operands: args.filter(
          (it, at) => it !== input && !definition.labels?.some((label) => label.index === at),
        ),
      };
    }
    const [input, extra] = args;
    if (input && !extra && this.isDecoder(script, callee) && this.isCallable(script, callee))
      return { node, callee, input, operands: [callee] };
    const run = this.runOf(script, node);
    return run?.runner.via === "decodeOrThrow" ? run : undefined;
  }

  /** A call that runs a decoder in one of its library's ways, whether that throws or not. */
  runOf(script: Script, node: t.Node): (Application & { runner: Runner }) | undefined {
    if (node.type !== "CallExpression") return undefined;
    const [input, second, third] = node.arguments;
    if (!input || third || node.arguments.some((it) => it.type === "SpreadElement"))
      return undefined;
    const member = this.member(script, node.callee);
    const runner = rowOf(member?.library.runners?.functions, member?.name);
    if (runner)
      return second && this.isDecoder(script, second)
        ? { node, callee: second, input, operands: [second], runner }
        : undefined;
    const call = this.#source(script, node.callee)?.library?.runners?.call;
    const way = call ? { callee: node.callee, runner: call } : this.runnerOf(script, node.callee);
    if (!way || (call && this.isCallable(script, node.callee))) return undefined;
    const takesFormatter =
      way.runner.throws && this.libraryOf(script, way.callee)?.error.formatters;
    if (second && !(takesFormatter && this.#isFormatter(script, second))) return undefined;
    return { node, input, operands: [way.callee], formatter: second, ...way };
  }

  /** Whether it is a formatter of the library's, or one that makes an error without looking at the library's. */
  #isFormatter(script: Script, node: t.Node): boolean {
    const member = this.member(script, node);
    if (member) return Object.hasOwn(member.library.error.formatters ?? {}, member.name);
    const isBlind =
      node.type === "ArrowFunctionExpression" && node.params.length === 0 && !node.async;
    return isBlind && soleExpression(node)?.type === "NewExpression";
  }

  /** A method that runs a decoder, as in `decoder.verify`, and that decoder. */
  runnerOf(script: Script, node: t.Node): { callee: t.Node; runner: Runner } | undefined {
    if (node.type !== "MemberExpression") return undefined;
    const name = keyOf(node);
    if (!this.symbols.libraries.some((it) => rowOf(it.runners?.methods, name))) return undefined;
    const runner = rowOf(this.#source(script, node.object)?.library?.runners?.methods, name);
    return runner && { callee: node.object, runner };
  }

  #source(
    script: Script,
    node: t.Node,
    evaluates = true,
  ): { library: Library | undefined } | undefined {
    if (node.type === "TaggedTemplateExpression") {
      const member = this.member(script, node.tag);
      return member && kindOf(member) === "combinator" ? member : undefined;
    }
    if (node.type === "TSAsExpression") {
      const source = this.#source(script, withoutTypes(node), evaluates);
      return source?.library && libraryOfType(this, script, node.typeAnnotation) === source.library
        ? source
        : undefined;
    }
    if (node.type === "CallExpression") {
      const { callee } = node;
      const definition = this.use(script, callee)?.definition;
      if (definition) return definition.kind === "factory" ? definition : undefined;
      const member = this.member(script, callee);
      if (member) return kindOf(member) === "combinator" ? member : undefined;
      const owner =
        callee.type === "MemberExpression" ? this.#source(script, callee.object) : undefined;
      if (callee.type === "MemberExpression" && rowOf(owner?.library?.methods, keyOf(callee)))
        return owner;
      return evaluates ? this.evaluated(script, node) : undefined;
    }
    const definition = this.use(script, node)?.definition;
    if (definition) {
      const plain = definition.kind !== "factory" && (definition.fn?.params.length ?? 1) === 1;
      return plain && !isShape(definition) ? definition : undefined;
    }
    const member = this.member(script, node);
    if (member) return kindOf(member) === "decoder" ? member : undefined;
    return this.ownerOf(script, node) ?? this.carrierOf(script, node);
  }
}

/** Whether a function is called in a statement of its own, so that nothing sees its result. */
function isRunForEffect(script: Script, fn: t.Node): boolean {
  const [call, statement] = script.ancestors(fn);
  if (call?.type !== "CallExpression") return false;
  if (call.callee === fn) return statement?.type === "ExpressionStatement";
  return call.callee.type === "MemberExpression" && keyOf(call.callee) === "forEach";
}

/** Whether it is a name that an import or a `require` binds, or a member of one. */
function isImported(script: Script, node: t.Node): boolean {
  if (node.type === "MemberExpression") return isImported(script, node.object);
  if (node.type === "ExportSpecifier" || requiredSpecifier(script, node) !== undefined) return true;
  const binding = script.binding(node);
  if (binding === undefined || binding.kind === "module") return binding !== undefined;
  const declared = binding.node;
  const init = declared.type === "VariableDeclarator" && declared.init;
  const whole = init && withoutTypes(init);
  const source = whole && whole.type === "MemberExpression" ? whole.object : whole;
  return !!source && requiredSpecifier(script, source) !== undefined;
}
