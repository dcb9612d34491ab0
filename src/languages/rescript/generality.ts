import type { SourceFile } from "../../project/project.ts";
import { applicationOf, core, isPlaceholder } from "./application.ts";
import { tailsOf } from "./evaluation.ts";
import { presumed, type Definition, type Meaning, type Names } from "./names.ts";
import { runtimeNameOf } from "./runtime-calls.ts";
import { StandardCalls } from "./standard-calls.ts";
import type { Expression, Identifier, Node, Type } from "./syntax.ts";
import { ancestorsOf, enclosing, findAll, is, pathText } from "./tree.ts";

// The value restriction: a function may have any type variable in its result, but a constant that
// a call makes may have only covariant ones. These grade a type by its variables, from best to worst.
const CLOSED = 0;
const COVARIANT = 1;
/** It may have a variable in an array, a mutable field, a function or a type that cannot be seen. */
const WEAK = 2;

/** The compiler's modules and the JSON libraries. Any other may give a value of any type. */
const knownModule =
  /^([a-z_]\w*$|(Js|Belt|Json|JSON|Recodec|Pervasives|Array|List|String|Char|Int\d*|BigInt|Float|Math|Date|Dict|Option|Result|Null|Nullable|Exn|JsError)[._])/;
/** Those of their values whose type has a variable that no argument settles. */
const unsettled =
  /\.(empty|(?<!(Json|JSON\.\w+)\.)null|undefined|makeUninitialized\w*|reject|deserializeUnsafe)$|(Dict|Map|Set|Queue|Stack)(\.\w+)?\.make$/;
/** Those that put what they are given in no mutable container. */
const covariant =
  /^Json\.Decode\.(field|at|optional|nullAs|list|map|andThen|oneOf|pair|tuple\d)$|\b(Option|Result)\.\w+$/;
/** Those whose last two arguments have the type of the result, or give it. */
const alternatives = /\.(withDefault|either|(get|map)(WithDefault|Or))$/;

/** The labelled arguments of the runtime's functions that have no part in the type of the value. */
const options = /^(forms|message|unknown(Case|Tag)|encode)$/;

/** Whether a codec that is a constant can surely give all the types that a decoding function gives. */
export function canBeConstant(names: Names, decoder: Definition): boolean {
  const isLocal = enclosing(decoder.node, "block") !== undefined;
  // The only use of a local constant settles its variables.
  if (isLocal && names.usesOf(decoder).length <= 1) return true;
  return new Generality(names).ofDefinition(decoder, { given: CLOSED, calls: 1 }) < WEAK;
}

/** The same for a codec that takes the place of some code inside a function. */
export function canGiveConstant(names: Names, file: SourceFile, code: Expression): boolean {
  return new Generality(names).of(file, code, { given: CLOSED, calls: 0 }) < WEAK;
}

/** Whether the type of a codec that is a constant surely has no variable, not even a covariant one. */
export function isClosed(names: Names, codec: Definition): boolean {
  return new Generality(names).ofDefinition(codec, { given: CLOSED, calls: 0 }) === CLOSED;
}

interface Context {
  /** The grade of the parameters in scope. */
  readonly given: number;
  /** How many times the value is called: the grade is that of the last result. */
  readonly calls: number;
}

/** An upper bound for the grade of a type, from the code that makes the value. */
class Generality {
  readonly #names: Names;
  readonly #known = new Map<string, number>();

  constructor(names: Names) {
    this.#names = names;
  }

  ofDefinition(definition: Definition, context: Context): number {
    const { file, name } = definition;
    const key = [file.path, name.start, context.given, context.calls].join();
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    // A recursive use says nothing about the type, as a bare variable does.
    this.#known.set(key, COVARIANT);
    const inferred = this.#ofDeclarer(file, definition.node, context);
    const isSettled = inferred === CLOSED && !this.#names.hasInterface(file);
    const type = (isSettled ? [] : this.#names.usesOf(definition))
      .map((it) => it.node)
      .find((it) => it.kind === "letBinding")?.type;
    const grade =
      inferred === CLOSED && !hasPhantom(type)
        ? CLOSED
        : annotated(type, context.calls, () => inferred);
    this.#known.set(key, grade);
    return grade;
  }

  #ofDeclarer(file: SourceFile, node: Node, context: Context): number {
    if (node.kind === "external") return annotated(node.type, context.calls, () => WEAK);
    if (node.kind === "typeDeclaration") return node.parameters.length > 0 ? WEAK : CLOSED;
    const binder = enclosing(node, "letBinding", "parameter", "case", "for");
    const of = (it: Expression | undefined): number => (it ? this.of(file, it, context) : WEAK);
    switch (binder?.kind) {
      case "letBinding":
        return annotated(binder.type, context.calls, () => of(binder.value));
      case "parameter": {
        const omitted = binder.default ? of(binder.default) : binder.optional ? COVARIANT : CLOSED;
        return annotated(binder.type, context.calls, () => Math.max(context.given, omitted));
      }
      case "case":
        return is(binder.parent, "switch") ? of(binder.parent.subject) : CLOSED;
      default:
        return CLOSED;
    }
  }

  of(file: SourceFile, expression: Expression, context: Context): number {
    return unified(tailsOf(expression).map((it) => this.#ofTail(file, it, context)));
  }

  #ofTail(file: SourceFile, node: Expression, context: Context): number {
    const of = (it: Expression): number => this.of(file, it, context);
    const part = (it: Expression): number => this.of(file, it, { ...context, calls: 0 });
    switch (node.kind) {
      case "identifier":
      case "call":
      case "pipe":
        return this.#ofApplication(file, node, context);
      case "function": {
        if (context.calls === 0) return WEAK;
        const inner = { ...context, calls: context.calls - 1 };
        return annotated(node.returnType, inner.calls, () => this.of(file, node.body, inner));
      }
      case "constraint":
      case "coercion":
        return annotated(node.type, context.calls, () => of(node.value));
      case "record":
      case "construct":
        return this.#ofNominal(file, node, part);
      case "polyVariant":
        return Math.max(COVARIANT, ...node.args.map(part));
      case "tuple":
        return Math.max(...node.items.map(part));
      case "object":
        return Math.max(CLOSED, ...node.fields.map((it) => part(it.value)));
      case "list":
        return unified(node.items.map(of));
      case "array":
        return invariant(unified(node.items.map(of)));
      case "dict":
        return invariant(unified(node.fields.map((it) => part(it.value))));
      case "spread":
        return of(node.value);
      case "fieldAccess":
        return of(node.record);
      case "indexAccess":
        return of(node.target);
      case "unary":
        if (node.operator === "assert") return COVARIANT;
        return /^(await|lazy)$/.test(node.operator) ? of(node.operand) : CLOSED;
      case "extension":
        return node.name.text.endsWith("re") ? CLOSED : WEAK;
      default:
        return CLOSED;
    }
  }

  #ofApplication(file: SourceFile, node: Expression, context: Context): number {
    const application = applicationOf(node);
    const { callee } = application;
    // `applicationOf` leaves `f()` whole, since its argument has no node.
    const head = callee.kind === "call" ? core(callee.callee) : callee;
    const called = { ...context, calls: Infinity };
    const isRuntime =
      is(head, "identifier") && runtimeNameOf(this.#names, file, head) !== undefined;
    const args = application.args
      .filter((it) => !isPlaceholder(it) && !(isRuntime && options.test(it.label ?? "")))
      .map((it) => this.of(file, it.value, called));
    const worst = Math.max(CLOSED, ...args);
    const inner = head === node ? context : { ...called, given: Math.max(context.given, worst) };
    if (is(head, "construct", "polyVariant"))
      return Math.max(invariant(worst), this.of(file, head, inner));
    if (head.kind !== "identifier") return head === node ? WEAK : this.of(file, head, inner);
    const meaning = presumed(this.#names.resolve(file, head)) ?? this.#promised(file, head);
    if (meaning?.kind === "definition") return this.ofDefinition(meaning, inner);

    const standard = new StandardCalls(this.#names, file);
    const name = standard.nameOf(head);
    if (standard.raises(node) || /^Recodec\.(fail|\w*[uU]nchecked)$/.test(name)) return COVARIANT;
    const payloads =
      name === "Recodec.variant" ? resultPayloads(application.args.at(-1)?.value) : undefined;
    if (payloads) return invariant(Math.max(...payloads.map((it) => this.of(file, it, called))));
    if (/^Recodec\.(map|andThen|transform|mapCase)$/.test(name)) return args.at(-1) ?? WEAK;
    if (/^Recodec\.(withError|withMessage|refine(By)?|codec)$/.test(name)) return args[0] ?? WEAK;
    if (!knownModule.test(name) || unsettled.test(name)) return WEAK;
    if (alternatives.test(name) && args.length > 1) return unified(args.slice(-2));
    return covariant.test(name) ? worst : invariant(worst);
  }

  /** For a member of a functor's parameter, its entry in the parameter's signature. */
  #promised(file: SourceFile, node: Identifier): Meaning | undefined {
    const [head = "", ...rest] = pathText(node.path).split(".");
    const module = this.#names.lookup(file, node, "module", head);
    const type =
      module.kind === "definition" && is(module.node, "functorParameter") && module.node.type;
    return type ? this.#names.memberOf(file, type, "value", rest.join(".")) : undefined;
  }

  /** A declared type has no variables but its parameters, which the parts that mention them settle. */
  #ofNominal(
    file: SourceFile,
    node: Extract<Expression, { kind: "record" | "construct" }>,
    of: (part: Expression) => number,
  ): number {
    const parts =
      node.kind === "record"
        ? node.fields.map((it) => ({ label: it, values: [it.value] }))
        : [{ label: node, values: node.args }];
    const declared = parts.map(({ label }) => {
      const meaning = presumed(this.#names.resolve(file, label));
      return meaning?.kind === "definition" ? meaning.node : undefined;
    });
    const [first] = declared;
    if (!first) {
      const worst = Math.max(CLOSED, ...parts.flatMap((it) => it.values).map(of));
      const name = node.kind === "construct" ? node.path.name.text : "";
      if (name === "Some") return worst;
      return /^(None|Ok|Error)$/.test(name) ? Math.max(COVARIANT, worst) : invariant(worst);
    }
    const isSettled = (parameter: Type): boolean =>
      parts.some(({ values }, index) => {
        const variables = findAll(declared[index] ?? node, "typeVariable");
        return (
          parameter.kind === "typeVariable" &&
          variables.some((it) => it.name.text === parameter.name.text) &&
          values.every((it) => of(it) === CLOSED)
        );
      });
    const parameters = enclosing(first, "typeDeclaration")?.parameters ?? [];
    return parameters.every(isSettled) ? CLOSED : WEAK;
  }
}

/** The payloads of a variant codec that has both `Ok` and `Error`, which together leave no variable open. */
function resultPayloads(cases: Expression | undefined): Expression[] | undefined {
  const built = (is(cases, "array") ? cases.items : []).map((it) => {
    const layout = applicationOf(it).args.at(-1)?.value;
    return is(layout, "function") ? core(layout.body) : it;
  });
  const names = built.map((it) => (is(it, "construct") ? pathText(it.path) : ""));
  return names.sort().join() === "Error,Ok"
    ? built.flatMap((it) => (is(it, "construct") ? it.args : []))
    : undefined;
}

/** Whether a signature has a variable that nothing else in it settles, as in `Js.Json.t => id<'a>`. */
function hasPhantom(type: Type | undefined): boolean {
  const names = (type ? findAll(type, "typeVariable") : []).map((it) => it.name.text);
  return names.some((it) => names.indexOf(it) === names.lastIndexOf(it));
}

/** For values that must have one type, which is closed if any of theirs is. */
function unified(grades: readonly number[]): number {
  return grades.includes(CLOSED) ? CLOSED : Math.max(COVARIANT, ...grades);
}

function invariant(grade: number): number {
  return grade === CLOSED ? CLOSED : WEAK;
}

/** A written type decides alone only if it has no variable, since the code may fill one with anything. */
function annotated(type: Type | undefined, calls: number, inferred: () => number): number {
  if (!type) return inferred();
  // The last two arguments of the runtime's type only say which directions work.
  if (is(type, "typeReference") && /^(C|Recodec)\.t$/.test(pathText(type.path)))
    return annotated(type.args[0], calls, inferred);
  if (calls > 0 && type.kind === "functionType") return annotated(type.result, calls - 1, inferred);
  const variables = findAll(
    type,
    "typeVariable",
    "anyType",
    "polyVariantType",
    "objectType",
  ).filter((it) =>
    it.kind === "objectType" ? it.open : it.kind !== "polyVariantType" || it.bound !== "exact",
  );
  if (variables.length === 0) return CLOSED;
  const mayBeMutable = (it: Node): boolean =>
    it.kind === "functionType" ||
    (it.kind === "typeReference" && !/^(option|list|result|decoder)$/.test(it.path.name.text));
  const outside = ancestorsOf(type);
  const containers = variables.flatMap(ancestorsOf).filter((it) => !outside.includes(it));
  return containers.some(mayBeMutable) ? WEAK : inferred();
}
