import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block, callbackCall } from "../../../src/emit/rescript/layout.ts";
import { tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import { presumed, type Names } from "../../../src/languages/rescript/names.ts";
import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import type { Expression, Node, Type } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../src/languages/rescript/tree.ts";
import { contains, type Edit } from "../../../src/layout/edit.ts";
import { withGap } from "../spacing.ts";
import { keptTextOf, type KeptText } from "./kept-text.ts";
import {
  boundText,
  constructors,
  isConstructor,
  isVariableOf,
  type Family,
  type Level,
} from "./levels.ts";

const { group, indent, line, softline } = builders;

export interface ChainContext {
  readonly source: ReScriptSource;
  readonly names: Names;
  /** `Result`, `Belt.Option` or the like. */
  readonly module: string;
  /** The ladder's type, where the last callback must state it. */
  readonly annotation: Type | undefined;
}

/** One `->flatMap(...)`, and the user's code that is inside it. */
interface Link {
  readonly doc: Doc;
  readonly code: readonly Node[];
}

export function toFlatMap(context: ChainContext, top: Level, below: readonly Level[]): Edit {
  const { source } = context;
  const keptText = keptTextOf(source, top, false);
  const links = linksOf(context, top, keptText, below);
  const doc = [keptText.notes, pipeline(source, top.node.subject, links)];
  const range = withGap(source.text, top.node, source.tree.comments);
  if (!range) return source.replace(top.node, doc);
  // As the formatter has it, one call stays on the line of its `let`, however long its callback.
  const staysOnLine =
    top.node.parent?.kind === "letBinding" &&
    keptText.notes.length === 0 &&
    !isChain(top.node.subject, links);
  return source.replace(range, staysOnLine ? [" ", doc] : group(indent([line, doc])));
}

/**
 * The links that follow a level's subject. A later one stays inside this level's callback only if it,
 * or one after it, needs a name that this level declares.
 */
function linksOf(
  context: ChainContext,
  level: Level,
  keptText: KeptText,
  below: readonly Level[],
): Link[] {
  const { source } = context;
  const [next, ...others] = below;
  if (!next) return lastLink(context, level, keptText);
  const nextKeptText = keptTextOf(source, next, others.length === 0);
  const later = linksOf(context, next, nextKeptText, others);
  const nested = later.slice(0, later.findLastIndex((it) => needs(context, it, level)) + 1);
  const body = pipeline(source, next.node.subject, nested);
  const code = [level.pattern, ...level.items.slice(0, -1), next.node.subject];
  const lead =
    nextKeptText.notes.length > 0 ? [keptText.lead ?? "", nextKeptText.notes] : keptText.lead;
  const head = parameters(source, level);
  const doc = link(`${context.module}.flatMap`, head, { ...keptText, lead }, body);
  return [
    { doc, code: [...code, ...nested.flatMap((it) => it.code)] },
    ...later.slice(nested.length),
  ];
}

function lastLink(context: ChainContext, level: Level, keptText: KeptText): Link[] {
  const { source, annotation } = context;
  const last = level.items.at(-1) ?? level.success.body;
  const code = [level.pattern, ...level.items];
  const wraps =
    last.kind === "construct" && isConstructor(last, constructors[level.family].success);
  const [value, second] = wraps && !annotation ? last.args : [];
  const isWhole = value && source.commentsIn(last).every((it) => contains(value, it)) && !second;
  const isSame =
    isWhole && level.pattern.args.length === 1 && isVariableOf(value, level.pattern.args[0]);
  if (isSame && isBare(keptText)) return [];
  if (!isWhole || !canMap(level.family, value)) {
    const head = parameters(source, level, annotation);
    return [{ doc: link(`${context.module}.flatMap`, head, keptText, source.copy(last)), code }];
  }
  const isUnit = value.kind === "constant" && value.type === "unit";
  const body = isUnit ? "()" : source.copy(value);
  const hugs = is(value, "record", "object", "tuple", "array", "list", "block");
  return [
    { doc: link(`${context.module}.map`, parameters(source, level), keptText, body, hugs), code },
  ];
}

/**
 * Whether `map` may do the wrapping. A curried `x => () => ...` would compile to one function. And
 * where a binding gives `undefined` against its type, `Some` makes that `None`, but `map` boxes it.
 */
function canMap(family: Family, value: Expression): boolean {
  if (is(value, "constraint", "function")) return false;
  const isMade = (it: Expression): boolean =>
    is(it, "constant", "string", "template", "binary", "construct", "polyVariant") ||
    is(it, "record", "object", "tuple", "array", "list", "jsx");
  return family === "result" || tailsOf(value).every(isMade);
}

function needs({ source, names }: ChainContext, { code }: Link, level: Level): boolean {
  const lead = level.items.slice(0, -1);
  // An `open`, a module, a type or an exception may give any name its meaning.
  if (lead.some((it) => it.kind !== "let" && !isExpression(it))) return true;
  const declarers = [level.pattern, ...lead];
  if (declarers.some((it) => findAll(it, "unpackPattern").length > 0)) return true;
  const declared = declarers.flatMap((it) => findAll(it, "variablePattern", "aliasPattern"));
  return code.some(
    (node) =>
      declared.some(({ name }) => source.interpolates(node, name.text)) ||
      findAll(node, "identifier").some((identifier) => {
        const meaning = presumed(names.resolve(source.file, identifier));
        return meaning?.kind === "definition" && declared.some((it) => it === meaning.node);
      }),
  );
}

/** With `hugs`, the body opens with a bracket on the line of the arrow. */
function link(callee: string, head: Doc, keptText: KeptText, body: Doc, hugs = false): Doc {
  if (!isBare(keptText)) {
    const lines = [keptText.lead ?? "", body, keptText.remark ?? ""];
    return [callee, "(", head, " => ", block([lines]), ")"];
  }
  if (hugs) return [callee, "(", head, " => ", body, ")"];
  return callbackCall(callee, [], head, body);
}

function isBare({ lead, remark }: KeptText): boolean {
  return lead === undefined && remark === undefined;
}

function parameters(source: ReScriptSource, level: Level, annotation?: Type): Doc {
  const [only, second] = level.pattern.args;
  const text = boundText(source, level);
  const list = `(${second ? `(${text})` : text})`;
  if (annotation) return [list, ": ", source.copy(annotation)];
  return !second && is(only, "variablePattern", "anyPattern") ? text : list;
}

function pipeline(source: ReScriptSource, subject: Expression, links: readonly Link[]): Doc {
  const copy = source.copy(subject);
  if (links.length === 0) return copy;
  const head = bindsTightly(subject) ? copy : ["(", copy, ")"];
  const gap = isChain(subject, links) ? softline : "";
  return group([head, links.map((it) => [gap, "->", it.doc])]);
}

function isChain(subject: Expression, links: readonly Link[]): boolean {
  return links.length > 1 || subject.kind === "pipe";
}

function bindsTightly(node: Expression): boolean {
  if (node.attributes.length > 0) return false;
  if (node.kind === "pipe") return node.operator === "->";
  if (node.kind === "block") return node.braces;
  return is(node, "identifier", "call", "fieldAccess", "indexAccess", "construct", "parenthesized");
}
