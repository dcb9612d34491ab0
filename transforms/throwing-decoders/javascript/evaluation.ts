// A call of the project's own combinator, where no function that gives a codec can take its place.
import type * as t from "@babel/types";
import { acts, freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import type { Binding, Located, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isPlainFunction,
  keyOf,
  usesReceiver,
  type PlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import {
  isTypeKeyword,
  referenceName,
  typeParametersOf,
} from "../../../src/languages/javascript/type-annotations.ts";
import type { Catalogue } from "./catalogue.ts";
import { kindOf, type Library, type LibraryMember } from "./libraries/library.ts";

/** How many calls and constants are followed from one call to the decoder that it makes. */
const MOST_STEPS = 16;

/** What the parameters and local constants of the functions on the way stand for. */
export type Environment = ReadonlyMap<Binding, Located>;

/** The decoder that a call makes: an expression, or a library's combinator with all its operands. */
export type Evaluated = Located & {
  readonly environment: Environment;
  readonly library: Library;
  /** The functions, and the values of top-level constants, that it went through. */
  readonly through: readonly Located[];
} & (
    | { readonly member?: undefined }
    | { readonly member: LibraryMember; readonly operands: readonly Located[] }
  );

export function evaluate(
  catalogue: Catalogue,
  site: Located,
  outer: Environment = new Map(),
): Evaluated | undefined {
  const environment = new Map(outer);
  let { script, node } = site;
  /** The arguments of the calls around the node, innermost last. */
  const calls: Located[][] = [];
  const through: Located[] = [];
  for (let step = 0; step < MOST_STEPS; step++) {
    const home = script;
    const locate = (it: t.Node): Located => ({ script: home, node: it });
    const binding = script.binding(node);
    const bound = binding && environment.get(binding);
    const member = bound ? undefined : catalogue.member(script, node);
    if (member) {
      const [operands, extra] = calls;
      const isMade = operands && !extra && kindOf(member) === "combinator";
      return isMade
        ? { ...site, environment, through, library: member.library, member, operands }
        : undefined;
    }
    if (step > 0 && calls.length === 0 && !bound && catalogue.isPlainDecoder(script, node)) {
      const library = catalogue.libraryOf(script, node);
      return library && { script, node, environment, through, library };
    }
    let next: Located | undefined = bound;
    if (node.type === "CallExpression") {
      const { callee, arguments: args } = node;
      if (!args.every((it) => it.type !== "SpreadElement" && isRepeatable(catalogue, home, it)))
        return undefined;
      const isBind = callee.type === "MemberExpression" && keyOf(callee) === "bind";
      const later = isBind ? calls.pop() : [];
      if (later === undefined) return undefined;
      calls.push([...args.slice(isBind ? 1 : 0).map(locate), ...later]);
      next = locate(isBind ? callee.object : callee);
    } else if (isPlainFunction(node)) {
      through.push({ script, node });
      const args = calls.pop();
      const result = args && enter(catalogue, script, node, args, environment);
      next = result && locate(result);
    } else if (!bound && !catalogue.use(script, node)) {
      const origin = catalogue.symbols.origins.of(script, node);
      const isNamed = origin?.kind === "value" && origin.node !== node && origin.binding;
      next = isNamed && origin.script.isTopLevel(isNamed) ? origin : undefined;
      if (next) through.push(next);
    }
    if (next === undefined) return undefined;
    ({ script, node } = next);
  }
  return undefined;
}

/** Binds the parameters and constants of a function that does no more than return a value, and gives that value. */
function enter(
  catalogue: Catalogue,
  script: Script,
  fn: PlainFunction,
  args: readonly Located[],
  environment: Map<Binding, Located>,
): t.Node | undefined {
  // A declared type may say more or less than the decoder's own.
  if (
    fn.async ||
    fn.generator ||
    fn.returnType ||
    usesReceiver(fn) ||
    args.length !== fn.params.length
  )
    return undefined;
  if (script.typescript && hidesTypes(script, fn)) return undefined;
  const statements = fn.body.type === "BlockStatement" ? fn.body.body : [];
  const last = statements.at(-1);
  const result =
    fn.body.type === "BlockStatement" ? last?.type === "ReturnStatement" && last.argument : fn.body;
  const values = fn.params.map((id, index): [t.Node, Located | undefined] => [id, args[index]]);
  for (const statement of statements.slice(0, -1)) {
    if (statement.type !== "VariableDeclaration") return undefined;
    for (const { id, init } of statement.declarations)
      values.push([
        id,
        init && isRepeatable(catalogue, script, init) ? { script, node: init } : undefined,
      ]);
  }
  for (const [id, value] of values) {
    const binding = script.binding(id);
    if (!binding?.constant || !value) return undefined;
    environment.set(binding, value);
  }
  return result && [...freeBindings(script, fn)].every((it) => it.constant) ? result : undefined;
}

/** Whether TypeScript knows less of a function's result than it would of the same code at the call. */
function hidesTypes(script: Script, fn: PlainFunction): boolean {
  const generics = [fn, ...script.ancestors(fn)].filter(isPlainFunction).flatMap(typeParametersOf);
  const isWidened = (id: t.Node): boolean => {
    const type = "typeAnnotation" in id ? id.typeAnnotation : undefined;
    if (!type || descendants(type).some((it) => generics.includes(referenceName(it) ?? "")))
      return false;
    // The key that `field` reads is no part of any type.
    const binding = script.binding(id);
    const isKey = (use: t.Node): boolean => {
      const call = script.parent(use);
      return (
        call?.type === "CallExpression" && call.arguments.length === 2 && call.arguments[0] === use
      );
    };
    return (
      !isTypeKeyword(script, type, "string") || !binding || !script.references(binding).every(isKey)
    );
  };
  return (
    fn.params.some(isWidened) ||
    descendants(fn.body).some((it) => it.type === "ObjectProperty" && it.computed)
  );
}

/** Whether it makes no difference how often an expression is evaluated, or whether at all. */
export function isRepeatable(catalogue: Catalogue, script: Script, root: t.Node): boolean {
  return evaluatedWith(root).every((node) =>
    acts(node)
      ? node.type === "SpreadElement" || catalogue.buildsDecoder(script, node)
      : script.binding(node)?.constant !== false,
  );
}

/** Whether an argument names something that a callback in the combinator declares too, or a reader's `r`. */
export function wouldCapture({ environment, through }: Evaluated): boolean {
  const declared = through.flatMap(({ script, node }) =>
    descendants(node).filter((it) => {
      const binding = script.binding(it);
      return binding?.identifier === it && !environment.has(binding) && !script.isTopLevel(binding);
    }),
  );
  const taken = new Set([
    "r",
    ...declared.flatMap((it) => (it.type === "Identifier" ? it.name : [])),
  ]);
  return [...environment.values()].some(({ script, node }) =>
    [...freeBindings(script, node)].some(
      (it) => !environment.has(it) && taken.has(it.identifier.name),
    ),
  );
}
