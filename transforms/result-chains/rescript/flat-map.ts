import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block, callbackCall } from "../../../src/languages/rescript/compose.ts";
import { tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import { presumed, type Names } from "../../../src/languages/rescript/names.ts";
import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import type { Expression, Node, Type } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../src/languages/rescript/tree.ts";
import { contains, type Edit } from "../../../src/layout/edit.ts";
import { withGap } from "../spacing.ts";
import { piecesOf, type Pieces } from "./pieces.ts";
import {
  boundText,
  constructors,
  isConstructor,
  names,
  type Family,
  type Level,
} from "./levels.ts";

const { group, indent, line, softline } = builders;

export interface Setting {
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

export function toFlatMap(setting: Setting, top: Level, below: readonly Level[]): Edit {
  const { source } = setting;
  const pieces = piecesOf(source, top, false);
  const links = linksOf(setting, top, pieces, below);
  const doc = [pieces.notes, pipeline(source, top.node.subject, links)];
  const range = withGap(source.text, top.node, source.tree.comments);
  if (!range) return source.replace(top.node, doc);
  // As the formatter has it, one call stays on the line of its `let`, however long its callback.
  const staysOnLine =
    top.node.parent?.kind === "letBinding" &&
    pieces.notes.length === 0 &&
    !isChain(top.node.subject, links);
  return source.replace(range, staysOnLine ? [" ", doc] : group(indent([line, doc])));
}

/**
 * The links that follow a level's subject. A later one stays inside this level's callback only if it,
 * or one after it, needs a name that this level declares.
 */
function linksOf(setting: Setting, level: Level, pieces: Pieces, below: readonly Level[]): Link[] {
  const { source } = setting;
  const [next, ...others] = below;
  if (!next) return lastLink(setting, level, pieces);
  const nextPieces = piecesOf(source, next, others.length === 0);
  const later = linksOf(setting, next, nextPieces, others);
  const nested = later.slice(0, later.findLastIndex((it) => needs(setting, it, level)) + 1);
  const body = pipeline(source, next.node.subject, nested);
  const code = [level.pattern, ...level.items.slice(0, -1), next.node.subject];
  const lead = nextPieces.notes.length > 0 ? [pieces.lead ?? "", nextPieces.notes] : pieces.lead;
  const head = parameters(source, level);
  const doc = link(`${setting.module}.flatMap`, head, { ...pieces, lead }, body);
  return [
    { doc, code: [...code, ...nested.flatMap((it) => it.code)] },
    ...later.slice(nested.length),
  ];
}

function lastLink(setting: Setting, level: Level, pieces: Pieces): Link[] {
  const { source, annotation } = setting;
  const last = level.items.at(-1) ?? level.success.body;
  const code = [level.pattern, ...level.items];
  const wraps =
    last.kind === "construct" && isConstructor(last, constructors[level.family].success);
  const [value, second] = wraps && !annotation ? last.args : [];
  const isWhole = value && source.commentsIn(last).every((it) => contains(value, it)) && !second;
  const isSame = isWhole && level.pattern.args.length === 1 && names(value, level.pattern.args[0]);
  if (isSame && isBare(pieces)) return [];
  if (!isWhole || !canMap(level.family, value)) {
    const head = parameters(source, level, annotation);
    return [{ doc: link(`${setting.module}.flatMap`, head, pieces, source.copy(last)), code }];
  }
  const isUnit = value.kind === "constant" && value.type === "unit";
  const body = isUnit ? "()" : source.copy(value);
  const hugs = is(value, "record", "object", "tuple", "array", "list", "block");
  return [
    { doc: link(`${setting.module}.map`, parameters(source, level), pieces, body, hugs), code },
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

function needs({ source, names: scopes }: Setting, { code }: Link, level: Level): boolean {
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
        const meaning = presumed(scopes.resolve(source.file, identifier));
        return meaning?.kind === "definition" && declared.some((it) => it === meaning.node);
      }),
  );
}

/** With `hugs`, the body opens with a bracket on the line of the arrow. */
function link(callee: string, head: Doc, pieces: Pieces, body: Doc, hugs = false): Doc {
  if (!isBare(pieces)) {
    const lines = [pieces.lead ?? "", body, pieces.remark ?? ""];
    return [callee, "(", head, " => ", block([lines]), ")"];
  }
  if (hugs) return [callee, "(", head, " => ", body, ")"];
  return callbackCall(callee, [], head, body);
}

function isBare({ lead, remark }: Pieces): boolean {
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
