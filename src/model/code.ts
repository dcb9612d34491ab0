import type { Observation } from "../findings/finding.ts";
import type { Comments, Key, Literal, Model } from "./model.ts";
import type { ReScriptCode } from "./rescript-code.ts";

/**
 * An expression or some statements that the model carries without knowing what they compute. Most of
 * it is a range of the user's file. An emitter gives the rest its spelling and its layout.
 */
export type Code =
  /** Names and punctuation, on one line. */
  | string
  | readonly Code[]
  | Source
  | Link
  | { readonly kind: "codec"; readonly model: Model }
  /** A member of the runtime, by its JavaScript name, and called if it has `args`. */
  | { readonly kind: "runtime"; readonly name: string; readonly args: readonly Code[] | undefined }
  /** A function that an emitter declares in the file, where its target has no form of its own. */
  | { readonly kind: "helper"; readonly name: string }
  | { readonly kind: "literal"; readonly value: Literal }
  /** The name of a property or a field, quoted where the language needs that. */
  | { readonly kind: "key"; readonly name: string }
  /** An `inline` call stays on the user's line, however long that gets. */
  | {
      readonly kind: "call";
      readonly callee: Code;
      readonly args: readonly Code[];
      readonly inline?: boolean;
    }
  | { readonly kind: "function"; readonly parameters: readonly string[]; readonly body: Code }
  | List
  | ReScriptCode
  | { readonly kind: "block"; readonly statements: readonly Code[] }
  | { readonly kind: "newline" }
  /** In JavaScript, `if (a || b) statement`, with braces where it takes several lines. */
  | { readonly kind: "if"; readonly anyOf: readonly Code[]; readonly statement: Code }
  /** A space, or a new line if the `indented` code around it does not fit on one. */
  | { readonly kind: "space" }
  | { readonly kind: "indented"; readonly code: Code }
  /** A parameter of the generic definition that holds this code. */
  | { readonly kind: "parameter"; readonly name: string }
  /** In the `build` of an object or a case, where the value of a member goes. */
  | { readonly kind: "part"; readonly index: number }
  /** The findings hold only if this code is emitted, so a reading that is given up leaves none. */
  | { readonly kind: "noted"; readonly findings: readonly Observation[]; readonly code: Code };

interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Hole extends Range {
  readonly code: Code;
}

/** Text of the file that the model was read from, with other code in place of some ranges. */
export interface Source extends Range {
  readonly kind: "source";
  readonly holes: readonly Hole[];
  /** In ReScript, set on the body of a `reader`, whose reads of that variable go through its builder. */
  readonly reader?: { readonly variable: Range; readonly type: Range | undefined };
}

/** A name that only the plan can give, and that may bring an import or a declaration with it. */
export type Link =
  /** The codec that replaces the definition which this range of the file names. */
  | ({ readonly kind: "successor" } & Range)
  /** The namespace of a module, or one `member` of it. */
  | {
      readonly kind: "import";
      readonly specifier: string;
      readonly name: string;
      readonly member?: string;
    }
  /** A new top-level constant, above the statement that holds this range. */
  | ({ readonly kind: "hoisted"; readonly name: string; readonly model: Model } & Range);

export interface List {
  readonly kind: "list";
  readonly brackets: "[]" | "{}" | "()";
  readonly items: readonly ListItem[];
  /** One item to a line, even if all would fit on one. */
  readonly expanded: boolean;
}

export interface ListItem {
  readonly code: Code;
  readonly comments?: Comments | undefined;
}

function list(brackets: List["brackets"], items: readonly ListItem[], expanded = false): Code {
  return { kind: "list", brackets, items, expanded };
}

export const Code = {
  source: ({ start, end }: Range, holes: readonly Hole[] = []): Source => ({
    kind: "source",
    start,
    end,
    holes,
  }),
  codec: (model: Model): Code => ({ kind: "codec", model }),
  runtime: (name: string, args?: readonly Code[]): Code => ({ kind: "runtime", name, args }),
  literal: (value: Literal): Code => ({ kind: "literal", value }),
  key: (name: string): Code => ({ kind: "key", name }),
  /** The expression that gives a key. */
  ofKey: (key: Key): Code => (typeof key === "string" ? { kind: "literal", value: key } : key),
  call: (callee: Code, args: readonly Code[]): Code => ({ kind: "call", callee, args }),
  fn: (parameters: readonly string[], body: Code): Code => ({ kind: "function", parameters, body }),
  list,
  array: (items: readonly Code[]): Code =>
    list(
      "[]",
      items.map((code) => ({ code })),
    ),
  /** An object or a record, of names and values. */
  object: (entries: readonly (readonly [string, Code])[], expanded = false): Code =>
    list(
      "{}",
      entries.map(([name, value]) => ({ code: [{ kind: "key", name }, ": ", value] })),
      expanded,
    ),
  block: (statements: readonly Code[]): Code => ({ kind: "block", statements }),
  newline: { kind: "newline" },
  space: { kind: "space" },
  indented: (code: Code): Code => ({ kind: "indented", code }),
  part: (index: number): Code => ({ kind: "part", index }),
  noted: (code: Code, ...findings: readonly Observation[]): Code => ({
    kind: "noted",
    findings,
    code,
  }),
  join: (separator: Code, items: readonly Code[]): Code =>
    items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])),
} as const;

/** A `build`, with other code in place of each part. */
export function filled(build: Code, part: (index: number) => Code | undefined): Code {
  const fill = <T extends { readonly code: Code }>(it: T): T => ({
    ...it,
    code: filled(it.code, part),
  });
  if (typeof build === "string") return build;
  if (isSequence(build)) return build.map((it) => filled(it, part));
  if (build.kind === "part") return part(build.index) ?? build;
  if (build.kind === "block") return Code.block(build.statements.map((it) => filled(it, part)));
  if (build.kind === "list") return { ...build, items: build.items.map(fill) };
  return build.kind === "source" ? { ...build, holes: build.holes.map(fill) } : build;
}

export function isKind<Kind extends Extract<Code, { kind: string }>["kind"]>(
  code: Code | undefined,
  kind: Kind,
): code is Extract<Code, { kind: Kind }> {
  return typeof code === "object" && !isSequence(code) && code.kind === kind;
}

/** `Array.isArray` does not narrow a read-only array. */
export function isSequence(code: Code): code is readonly Code[] {
  return Array.isArray(code);
}

/** What the reader of this name gives for a model, at a path of its input. */
export function readThrough(reader: string, path: readonly Key[], model: Model): Code {
  const keys = path.map(Code.ofKey);
  const method = ["read", "field"][keys.length] ?? "at";
  return Code.call(`${reader}.${method}`, [
    ...(keys.length > 1 ? [Code.array(keys)] : keys),
    Code.codec(model),
  ]);
}
