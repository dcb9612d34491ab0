import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { core } from "../../../../src/languages/rescript/application.ts";
import { presumed } from "../../../../src/languages/rescript/names.ts";
import { leadsTo } from "../../../../src/languages/rescript/reachability.ts";
import { topLevelLets, type LetSite } from "../../../../src/languages/rescript/site.ts";
import { StandardCalls } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, NodeOf } from "../../../../src/languages/rescript/syntax.ts";
import { findAll, is } from "../../../../src/languages/rescript/tree.ts";
import { reference } from "../../../../src/model/model.ts";
import { successorName } from "../../../../src/plan/rescript/codecs.ts";
import type { Rewriter } from "../../../../src/plan/rescript/rewriter.ts";
import type { SourceFile } from "../../../../src/project/project.ts";
import type { Sketches } from "../sketches.ts";
import type { ReadContext } from "./parts.ts";
import { alternativeOf, tagsOf, type Alternative } from "./read-reader.ts";
import { writtenTags } from "./read-writer.ts";

/** A reader or writer of tagged arrays, whether or not a codec can do the same. */
export interface Tagged extends LetSite {
  readonly role: "reader" | "writer";
  readonly tags: ReadonlySet<string>;
}

export interface Candidate extends Tagged {
  /** Undefined for a decoder of the runtime's, such as the bs-json transform writes. */
  readonly fn: NodeOf<"function"> | undefined;
  readonly context: ReadContext;
  readonly alternatives: readonly Alternative[];
  /** The other definitions that are alternatives of it. */
  readonly pieces: readonly LetSite[];
}

const tagged = String.raw`(?<![\w\])])\[\s*(?:[\w.]+\(\s*(?:\w+\.string,\s*)?)?"[A-Za-z_]`;
const takesArray = String.raw`\btuple\d\(\s*\w+\.string|\.array\(\w+\.json\)|decodeArray|Decode\.array|JSONArray|Array\(\[`;
const trace = new RegExp(`${tagged}|${takesArray}`);

export function mayHoldCandidate({ path, text, editable }: SourceFile): boolean {
  return editable && path.endsWith(".res") && trace.test(text);
}

export function candidatesIn(sketches: Sketches, w: Rewriter): Candidate[] {
  const all = topLevelLets(w.names, w.file);
  return all.flatMap((declared): Candidate[] => {
    const { group: statement, binding, old } = declared;
    const hasTags = findAll(binding, "string", "template").length > 1;
    if (!binding.value || !(hasTags || w.source.slice(binding).includes(".oneOf("))) return [];
    const self = reference(successorName(binding));
    const context: ReadContext = {
      w,
      sketches,
      statement,
      selves: new Set([old]),
      self,
      named: new Map(),
      userCode: new Set(),
    };
    const value = core(binding.value);
    const fn = value.kind === "function" ? value : undefined;
    const pieces: LetSite[] = [];
    const found = attempt(() =>
      fn ? functionOf(context, fn) : alternativesOf(context, value, all, pieces),
    );
    const alternatives = found instanceof Unsupported ? [] : (found ?? []);
    const base = { ...declared, fn, context, alternatives, pieces };
    const read = tagsOf(alternatives);
    if (read.size > 1) return [{ ...base, role: "reader", tags: read }];
    const tags = fn?.parameters.length === 1 ? writtenTags(context, fn) : new Set<string>();
    return tags.size > 1 ? [{ ...base, role: "writer", tags }] : [];
  });
}

/** Only a name of the standard library's shows that a pattern such as `Array([...])` is of JSON. */
function functionOf(context: ReadContext, fn: NodeOf<"function">): Alternative[] | undefined {
  const { names, file } = context.w;
  const isOfJson = leadsTo(names, file, fn, (at, node) =>
    /^(Js\.Json|JSON|Recodec)\./.test(new StandardCalls(names, at).nameOf(node)),
  );
  const only = isOfJson ? alternativeOf(context, fn, "json") : undefined;
  const test = only?.paths[0]?.run.facts[0]?.node;
  const isOwn =
    is(test, "constructPattern") && presumed(names.resolve(file, test))?.kind === "definition";
  return only && !isOwn ? [only] : undefined;
}

function alternativesOf(
  context: ReadContext,
  code: Expression,
  all: readonly LetSite[],
  pieces: LetSite[],
): Alternative[] | undefined {
  const { sketches } = context;
  const { names, source } = context.w;
  const follow = (expression: Expression): Expression => {
    const node = core(expression);
    const meaning = node.kind === "identifier" && presumed(names.resolve(source.file, node));
    const piece = all.find((it) => it.old === meaning && !it.group.recursive);
    if (!piece?.binding.value) return node;
    pieces.push(piece);
    return follow(piece.binding.value);
  };
  const call = sketches.readCall(source.file, follow(code));
  const [first, second] = call?.args ?? [];
  if (!call || !first) return undefined;
  const inner = (it: Expression) => alternativesOf(context, it, all, pieces);
  if (call.name === "oneOf") {
    const found = first.kind === "array" ? first.items.map(inner) : [undefined];
    return found.every((it) => it !== undefined) ? found.flat() : undefined;
  }
  const fn = follow(second ?? first);
  if (fn.kind !== "function") return undefined;
  if (call.name === "recursive" && pieces.length === 0) {
    const [self] = fn.parameters.flatMap(
      (it) => names.definitionAt(source.file, it.pattern, "value") ?? [],
    );
    if (self) context.selves.add(self);
    return inner(fn.body);
  }
  const takes = { map: first, fromThrowing: "json", reader: "reader" } as const;
  const name = call.name;
  const only =
    name === "map" || name === "fromThrowing" || name === "reader"
      ? alternativeOf(context, fn, takes[name])
      : undefined;
  return only && [only];
}
