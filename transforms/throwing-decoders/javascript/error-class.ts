import type * as t from "@babel/types";
import { readOf, type Dependence } from "../../../src/languages/javascript/errors/dependence.ts";
import type { Inspection } from "../../../src/languages/javascript/errors/inspections.ts";
import { codeReachedFrom } from "../../../src/languages/javascript/errors/reach.ts";
import { isInert } from "../../../src/languages/javascript/evaluation.ts";
import { runsOnlyIf } from "../../../src/languages/javascript/narrowing.ts";
import type { Located, Script } from "../../../src/languages/javascript/script.ts";
import { isMember, keyOf, literalOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import type { Catalogue } from "./catalogue.ts";
import { describe } from "./definition.ts";
import { kindOf, type Library } from "./libraries/library.ts";
import { Operands } from "./libraries/operands.ts";
import type { Symbols } from "./symbols.ts";
import type { Hook, Translator } from "./translator.ts";

// A library's error class, where a DecodeFailure takes its place: where it is made, tested for and formatted.

function isErrorClass(catalogue: Catalogue, script: Script, node: t.Node): boolean {
  const member = catalogue.member(script, node);
  return member !== undefined && kindOf(member) === "errorClass";
}

export function errorSiteAt(from: Translator, node: t.Node, hook?: Hook): Code | undefined {
  const { script, round } = from;
  const isClass = (it: t.Node): boolean => round.errors.replacesClass(script, it);
  const noted = (code: Code): Code => {
    const message = `${describe(node, script.text)} moves to the runtime's failure.`;
    return from.place.inCodec
      ? code
      : Code.noted(code, finding(siteOf(script, node), "use", message));
  };
  if (node.type === "BinaryExpression" && node.operator === "instanceof" && isClass(node.right))
    return noted(Code.runtime("isFailure", [from.code(node.left, hook)]));
  const tested = node.type === "BinaryExpression" && round.catalogue.member(script, node.right);
  if (
    tested &&
    kindOf(tested) === "errorClass" &&
    round.errors.testsBothClasses(tested.library, node)
  ) {
    const ours = [script.slice(node.left), " instanceof ", Code.runtime(tested.name)];
    // An earlier run has left both.
    const parent = script.parent(node);
    if (
      parent?.type === "LogicalExpression" &&
      parent.right === node &&
      script.slice(parent.left).endsWith(`.${tested.name}`)
    )
      return undefined;
    const both = [ours, " || ", from.verbatim(node)];
    return noted(parent?.type === "IfStatement" ? both : ["(", both, ")"]);
  }
  if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
    const { object } = node.callee;
    if (keyOf(node.callee) !== "format") return undefined;
    if (!isKnownError(script, object, isClass)) return undefined;
    const error = from.code(object, hook);
    const value = object.type === "Identifier" ? [error, ".error"] : ["(", error, ").error"];
    return noted(
      Code.runtime(
        "explain",
        node.arguments.length > 0 ? [value, "{ hideValues: true }"] : [value],
      ),
    );
  }
  const made = node.type === "ThrowStatement" ? node.argument : node;
  if (made.type !== "NewExpression" || !isClass(made.callee)) return undefined;
  const library = round.catalogue.member(script, made.callee)?.library;
  if (!library) return undefined;
  const o = new Operands(from, library, made, made.arguments);
  const parts = new Map(o.entries(0).map(({ key, value }) => [key, value]));
  const [message, key, value] = ["message", "key", "value"].map((it) => parts.get(it));
  if (!message || parts.has("tag") || (value && !isInert(value))) return o.refuse();
  const text = from.code(message, hook);
  if (!key && made !== node && script.enclosingFunction(node))
    return noted(["return ", Code.runtime("fail", [text]), script.style.semicolon]);
  if (made !== node) return undefined;
  const error = key
    ? Code.object([
        ["kind", Code.literal("custom")],
        ["path", ["[", from.code(key, hook), "]"]],
        ["message", text],
      ])
    : text;
  return noted(["new ", Code.runtime("DecodeFailure", [error])]);
}

/** Whether a DecodeFailure can do what the class is named for here: a test, a type, or a throw of a message. */
export function givesWayToFailure(script: Script, name: t.Node): boolean {
  const [parent, around] = script.ancestors(name);
  if (parent?.type === "BinaryExpression" || parent?.type === "TSTypeReference") return true;
  if (parent?.type === "MemberExpression") {
    const made = script.ancestors(name)[3];
    const isValue = keyOf(parent) === "MISSING_VALUE" && around?.type === "ObjectProperty";
    return isValue && made?.type === "NewExpression";
  }
  // A name for the class is no use of it.
  if (parent?.type !== "NewExpression")
    return (
      /^(VariableDeclarator|ObjectProperty|ExportSpecifier)$/.test(parent?.type ?? "") &&
      script.ancestors(name)[1]?.type !== "ObjectExpression"
    );
  const [problem] = parent.arguments;
  return (
    around?.type !== "MemberExpression" &&
    problem?.type === "ObjectExpression" &&
    problem.properties.every(
      (it) =>
        it.type === "ObjectProperty" &&
        (/^(message|key)$/.test(keyOf(it) ?? "") || (keyOf(it) === "value" && isInert(it.value))),
    )
  );
}

/** Whether a value is a DecoderError by its type, or by a test on the way to it. */
function isKnownError(script: Script, value: t.Node, isClass: (node: t.Node) => boolean): boolean {
  const isType = (type: t.Node | null | undefined): boolean =>
    type?.type === "TSTypeReference" && isClass(type.typeName);
  if (value.type === "TSAsExpression") return isType(value.typeAnnotation);
  const binding = script.binding(value);
  const declared = binding?.identifier.typeAnnotation;
  if (!binding?.constant) return false;
  if (declared?.type === "TSTypeAnnotation" && isType(declared.typeAnnotation)) return true;
  return runsOnlyIf(
    script,
    value,
    (test) =>
      test.type === "BinaryExpression" &&
      test.operator === "instanceof" &&
      script.binding(test.left) === binding &&
      isClass(test.right),
  );
}

/** Whether `errorSiteAt` rewrites this test of the class, or this `format` and its call. */
export function isRewritten(catalogue: Catalogue, script: Script, node: t.Node): boolean {
  if (node.type === "BinaryExpression") return isErrorClass(catalogue, script, node.right);
  const call = script.parent(node);
  return (
    node.type === "MemberExpression" &&
    keyOf(node) === "format" &&
    isKnownError(script, node.object, (it) => isErrorClass(catalogue, script, it)) &&
    call?.type === "CallExpression" &&
    call.callee === node &&
    call.arguments.every(isSensitiveOption)
  );
}

/** `{ sensitive: true }`. */
function isSensitiveOption(node: t.Node): boolean {
  const [only, second] = node.type === "ObjectExpression" ? node.properties : [];
  return (
    only?.type === "ObjectProperty" &&
    !second &&
    keyOf(only) === "sensitive" &&
    literalOf(only.value) === true
  );
}

export interface ClassUses {
  /** Some code tells the library's error from other exceptions. */
  readonly isTested: boolean;
  /** The code that knows it has one, and needs more of it than a DecodeFailure has. It may get any failure. */
  readonly reads: readonly Dependence[];
}

export function usesOfErrorClass(catalogue: Catalogue, library: Library): ClassUses {
  let isTested = false;
  const reads: Dependence[] = [];
  for (const script of library.error.differs?.className ? catalogue.symbols.scripts : []) {
    const isClass = (it: t.Node): boolean => isErrorClass(catalogue, script, it);
    for (const node of script.nodes) {
      if (node.type === "BinaryExpression") isTested ||= isClass(node.right);
      if (!isMember(node)) continue;
      const name = keyOf(node) ?? "";
      if (
        !library.error.differs?.fields.includes(name) ||
        !isKnownError(script, node.object, isClass)
      )
        continue;
      isTested = true;
      if (isRewritten(catalogue, script, node)) continue;
      const inspection: Inspection = { script, node, kind: "field", name };
      const read = readOf(inspection);
      reads.push({ cause: read.cause, inspection, reads: [read], covers: () => true });
    }
  }
  return { isTested, reads };
}

/**
 * The reads, each covering only the code of its `try`, and the tests of the class in all other handlers,
 * which have to accept the runtime's class too. Undefined unless the class is `named` only in tests.
 */
export function confinedToHandlers(
  symbols: Symbols,
  named: readonly Located[],
  reads: readonly Dependence[],
): { reads: Dependence[]; otherTests: t.Node[] } | undefined {
  const blocks = new Set<t.Node | undefined>();
  const confined: Dependence[] = [];
  for (const read of reads) {
    const { script, node } = read.inspection ?? {};
    if (!script || !node || !("object" in node)) return undefined;
    const covers = sourcesOf(symbols, script, node.object);
    if (!covers) return undefined;
    blocks.add(blockThatThrew(script, node.object));
    confined.push({ ...read, covers });
  }
  const otherTests: t.Node[] = [];
  for (const { script, node } of named) {
    const test = script.parent(node);
    if (test?.type !== "BinaryExpression" || test.left.type !== "Identifier") return undefined;
    if (!blocks.has(blockThatThrew(script, test.left))) otherTests.push(test);
  }
  return confined.length > 0 ? { reads: confined, otherTests } : undefined;
}

/** For the parameter of a `catch`, tells the code that may have thrown it. Undefined where any may. */
export function sourcesOf(
  symbols: Symbols,
  script: Script,
  error: t.Node,
): Dependence["covers"] | undefined {
  const block = blockThatThrew(script, error);
  const reached = block && codeReachedFrom(script, block, symbols);
  return reached && ((home, site) => [site, ...home.ancestors(site)].some((it) => reached.has(it)));
}

/** For the parameter of a `catch`, the block of its `try`. */
function blockThatThrew(script: Script, error: t.Node): t.Node | undefined {
  const clause = script.binding(error)?.node;
  const statement = clause?.type === "CatchClause" ? script.parent(clause) : undefined;
  return statement?.type === "TryStatement" ? statement.block : undefined;
}
