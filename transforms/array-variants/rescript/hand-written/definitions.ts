import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { core } from "../../../../src/languages/rescript/application.ts";
import { presumed } from "../../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../../src/languages/rescript/source.ts";
import { StandardCalls } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, NodeOf } from "../../../../src/languages/rescript/syntax.ts";
import { findAll, is } from "../../../../src/languages/rescript/tree.ts";
import { reference } from "../../../../src/model/model.ts";
import { successorName } from "../../../../src/plan/rescript/codecs.ts";
import type { LetSite } from "../../../../src/plan/rescript/front-end.ts";
import type { SourceFile } from "../../../../src/project/project.ts";
import type { Sketches } from "../sketches.ts";
import type { ReadContext } from "./parts.ts";
import { alternativeOf, tagsOf, type Alternative } from "./read-reader.ts";
import { writtenTags } from "./read-writer.ts";

/** A reader or writer of tagged arrays, whether or not a codec can do the same. */
export interface Candidate extends LetSite {
  readonly role: "reader" | "writer";
  /** Undefined for a decoder of the runtime's, such as the bs-json transform writes. */
  readonly fn: NodeOf<"function"> | undefined;
  readonly tags: ReadonlySet<string>;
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

export function candidatesIn(sketches: Sketches, file: SourceFile): Candidate[] {
  const { names } = sketches;
  const source = sourceOf(file);
  const standard = new StandardCalls(names, file);
  const all = findAll(source.tree, "let")
    .filter((it) => is(it.parent, "file", "structure"))
    .flatMap((statement) =>
      statement.bindings.flatMap((binding): LetSite[] => {
        const definition = names.definitionAt(file, binding, "value");
        return definition ? [{ file, group: statement, binding, old: definition }] : [];
      }),
    );
  return all.flatMap((declared): Candidate[] => {
    const { group: statement, binding, old: definition } = declared;
    const text = source.slice(binding);
    if (!binding.value || !(trace.test(text) || text.includes(".oneOf("))) return [];
    const self = reference(successorName(binding));
    const selves = new Set([definition]);
    const context = { names, sketches, source, standard, statement, selves, self };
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
  const { source, standard, sketches } = context;
  const isOfJson = findAll(fn, "identifier", "constructPattern", "typeReference").some(
    (it) =>
      standard.isOfJson(it) || (it.kind === "identifier" && sketches.readCall(source.file, it)),
  );
  const only = isOfJson ? alternativeOf(context, fn, "json") : undefined;
  return only && [only];
}

function alternativesOf(
  context: ReadContext,
  code: Expression,
  all: readonly LetSite[],
  pieces: LetSite[],
): Alternative[] | undefined {
  const { names, source, sketches } = context;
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
