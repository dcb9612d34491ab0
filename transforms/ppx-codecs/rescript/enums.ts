import type { Site } from "../../../src/derive/rescript/site.ts";
import { applicationOf, core } from "../../../src/languages/rescript/application.ts";
import { StandardCalls } from "../../../src/languages/rescript/standard-calls.ts";
import type {
  Expression,
  FunctionExpression,
  Pattern,
} from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, pathText, stringValue } from "../../../src/languages/rescript/tree.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { PpxProject } from "./ppx-project.ts";

/** One string of an enum, and the case that goes with it. */
export interface Row {
  readonly text: string;
  /** The constructor or `#tag`, without its module. */
  readonly name: string;
}

export interface ReadRow extends Row {
  readonly literal: Expression;
  readonly value: Expression;
}

/** How a decoder rejects an input. No message means that it passes the library's error on. */
export interface Rejection {
  readonly message: Expression | undefined;
  /** The variables that hold the string there. */
  readonly strings: readonly string[];
}

export interface Reading {
  readonly parameter: string;
  readonly rows: readonly ReadRow[];
  readonly otherString: Rejection;
  readonly notString: Rejection;
}

/** A function that is a `switch` from constant cases to strings, as its rows. */
export function readEncoder(
  ppx: PpxProject,
  { file, node }: Site<FunctionExpression>,
): Row[] | undefined {
  const toJson =
    /^(Js\.Json\.string|(Js\.Json|JSON)\.String|JSON\.Encode\.string|(Decco|Spice)\.stringToJson)$/;
  const peel = (expression: Expression): Expression | undefined => {
    const { name, args } = callOf(ppx, file, expression);
    return toJson.test(name) && args.length === 1 ? args[0] : undefined;
  };
  const outer = peel(node.body);
  const body = core(outer ?? node.body);
  if (body.kind !== "switch" || variableIn(body.subject) !== parameterOf(node)) return undefined;
  const rows: Row[] = [];
  for (const { pattern, guard, body: arm } of body.cases) {
    const string = outer ? arm : peel(arm);
    const text = string && stringValue(core(string));
    for (const name of alternativesOf(pattern).map(caseName)) {
      if (guard || text === undefined || name === undefined) return undefined;
      if (!rows.some((row) => row.name === name)) rows.push({ text, name });
    }
  }
  return rows;
}

/** The one string, any other string, or anything that is no string. */
type Input = { readonly text: string } | "otherString" | "notString";

type Outcome = { readonly value: Expression } | Rejection;

/** A decoder that only compares its input with strings, as what it does with each kind of input. */
export function readDecoder(
  ppx: PpxProject,
  { file, node }: Site<FunctionExpression>,
): Reading | undefined {
  const parameter = parameterOf(node);
  if (parameter === undefined) return undefined;
  const run = (input: Input): Outcome | undefined =>
    evaluate({ ppx, file, parameter, input }, node.body, []);
  const rows: ReadRow[] = [];
  for (const { value: literal } of findAll(node, "literalPattern")) {
    const text = stringValue(literal);
    const outcome = text === undefined ? undefined : run({ text });
    const name = outcome && "value" in outcome ? caseName(outcome.value) : undefined;
    if (text === undefined || !outcome || !("value" in outcome) || name === undefined)
      return undefined;
    if (!rows.some((row) => row.text === text))
      rows.push({ text, name, literal, value: outcome.value });
  }
  const [otherString, notString] = [run("otherString"), run("notString")];
  if (!otherString || "value" in otherString || !notString || "value" in notString)
    return undefined;
  return rows.length > 0 ? { parameter, rows, otherString, notString } : undefined;
}

interface Evaluation {
  readonly ppx: PpxProject;
  readonly file: SourceFile;
  readonly parameter: string;
  readonly input: Input;
}

function evaluate(
  evaluation: Evaluation,
  expression: Expression,
  strings: readonly string[],
): Outcome | undefined {
  const node = core(expression);
  if (node.kind !== "switch") return outcomeOf(evaluation, node, strings);
  const view = viewOf(evaluation, node.subject, strings);
  if (view === undefined) return undefined;
  for (const { pattern, guard, body } of node.cases) {
    for (const alternative of alternativesOf(pattern)) {
      if (view === "Ok" && evaluation.input === "notString" && passesErrorOn(alternative, body)) {
        return guard ? undefined : { message: undefined, strings };
      }
      const bound = guard ? undefined : match(alternative, view, evaluation.input);
      if (bound === undefined || (bound && bound.includes(evaluation.parameter))) return undefined;
      if (bound) return evaluate(evaluation, body, [...strings, ...bound]);
    }
  }
  return undefined;
}

/** The constructor that a switch's subject has around the string, or "" for the string itself. */
function viewOf(
  { ppx, file, parameter }: Evaluation,
  subject: Expression,
  strings: readonly string[],
): string | undefined {
  const variable = variableIn(subject);
  if (variable !== undefined)
    return variable === parameter ? "String" : strings.includes(variable) ? "" : undefined;
  const { name, args } = callOf(ppx, file, subject);
  if (args.length !== 1 || !args[0] || variableIn(args[0]) !== parameter) return undefined;
  if (name === "Js.Json.classify") return "JSONString";
  if (name === "JSON.Classify.classify") return "String";
  if (name === "Js.Json.decodeString" || name === "JSON.Decode.string") return "Some";
  return /^(Decco|Spice)\.stringFromJson$/.test(name) ? "Ok" : undefined;
}

/** The variables that it binds to the string, false if it does not match, undefined if unclear. */
function match(pattern: Pattern, view: string, input: Input): string[] | false | undefined {
  if (pattern.kind === "anyPattern") return [];
  if (view === "") {
    if (pattern.kind === "variablePattern") return [pattern.name.text];
    if (pattern.kind === "orPattern") {
      const each = pattern.items.map((it) => match(it, view, input));
      return each.includes(undefined) ? undefined : (each.find(Boolean) ?? false);
    }
    const text = pattern.kind === "literalPattern" ? stringValue(pattern.value) : undefined;
    return text === undefined ? undefined : typeof input === "object" && input.text === text && [];
  }
  const inner = pattern.kind === "aliasPattern" ? pattern.pattern : pattern;
  if (inner.kind !== "constructPattern") return undefined;
  const [arg] = inner.args;
  const name = inner.path.name.text;
  if (name === view && arg && inner === pattern)
    return input !== "notString" && match(arg, "", input);
  if (name !== "None" && name !== "Error") return undefined;
  if (input !== "notString") return false;
  return inner === pattern && (!arg || arg.kind === "anyPattern") ? [] : undefined;
}

/** `| Error(_) as error => error` or `| Error(error) => Error(error)`. */
function passesErrorOn(pattern: Pattern, body: Expression): boolean {
  const inner = pattern.kind === "aliasPattern" ? pattern.pattern : pattern;
  if (inner.kind !== "constructPattern" || inner.path.name.text !== "Error") return false;
  const [[arg], result] = [inner.args, core(body)];
  if (pattern.kind === "aliasPattern")
    return is(arg, "anyPattern") && variableIn(result) === pattern.name.text;
  const [passed] =
    result.kind === "construct" && result.path.name.text === "Error" ? result.args : [];
  return is(arg, "variablePattern") && passed !== undefined && variableIn(passed) === arg.name.text;
}

function outcomeOf(
  { ppx, file, parameter }: Evaluation,
  node: Expression,
  strings: readonly string[],
): Outcome | undefined {
  const { name, args, labels } = callOf(ppx, file, node);
  const [first] = args.map(core);
  const constructor = name.replace(/^(Belt\.)?Result\./, "");
  if (constructor === "Ok" && first && args.length === 1) return { value: first };
  let parts: readonly (Expression | undefined)[] = [];
  if (/^(Decco|Spice)\.error$/.test(name)) {
    parts = labels[0] === "path" ? args : labels.includes("path") ? [] : [undefined, ...args];
  } else if (constructor === "Error" && is(first, "record") && !first.spread) {
    parts = ["path", "message", "value"].map(
      (key) => first.fields.find((it) => it.path.name.text === key)?.value,
    );
  }
  const [path, message, value] = parts;
  const isPlain = (!path || stringValue(path) === "") && value && variableIn(value) === parameter;
  return isPlain && message ? { message, strings } : undefined;
}

/** A call of a function or a constructor from outside the project, however it is written. */
function callOf(
  ppx: PpxProject,
  file: SourceFile,
  expression: Expression,
): { name: string; args: Expression[]; labels: (string | undefined)[] } {
  const { callee, args } = applicationOf(expression);
  return {
    name: new StandardCalls(ppx.names, file).nameOf(callee),
    args: [...args.map((it) => it.value), ...(callee.kind === "construct" ? callee.args : [])],
    labels: args.map((it) => it.label),
  };
}

function parameterOf({ parameters, async }: FunctionExpression): string | undefined {
  const [only, other] = parameters;
  const pattern = only?.pattern.kind === "constraintPattern" ? only.pattern.pattern : only?.pattern;
  return !async && !other && !only?.label && is(pattern, "variablePattern")
    ? pattern.name.text
    : undefined;
}

function variableIn(expression: Expression): string | undefined {
  const node = core(expression);
  if (node.kind === "constraint") return variableIn(node.value);
  return node.kind === "identifier" ? pathText(node.path) : undefined;
}

function alternativesOf(pattern: Pattern): readonly Pattern[] {
  return pattern.kind === "orPattern" ? pattern.items.flatMap(alternativesOf) : [pattern];
}

function caseName(node: Expression | Pattern): string | undefined {
  if (is(node, "construct", "constructPattern"))
    return node.args.length === 0 ? node.path.name.text : undefined;
  return is(node, "polyVariant", "polyVariantPattern") && node.args.length === 0
    ? `#${node.tag.text}`
    : undefined;
}
