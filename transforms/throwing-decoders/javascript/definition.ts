import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import { keyOf } from "../../../src/languages/javascript/syntax.ts";
import type { TopLevel } from "../../../src/languages/javascript/top-level.ts";
import type { Use as PlannedUse } from "../../../src/plan/javascript/definition.ts";
import type { Library, Runner } from "./libraries/library.ts";

/** A named legacy decoder, or a function that makes one. */
export interface Definition extends TopLevel {
  /**
   * A `value` is built from combinators. A `factory` returns a decoder. A `function` takes the input
   * itself, beside any other parameters.
   */
  readonly kind: "value" | "factory" | "function";
  /** A helper moves only because a decoder uses it. Its other callers keep the old name. */
  readonly role: "decoder" | "helper";
  readonly library: Library | undefined;
  /** Undefined for a value. */
  readonly fn: t.Function | undefined;
  readonly input: Input | undefined;
  /** What the successor takes. */
  readonly parameters: readonly Parameter[];
  /** Under `--plain`, the parameters that only went into messages. */
  readonly labels?: readonly Parameter[];
  /** Set where the codec does not take the place of a declaration. It then stands above `statement`. */
  readonly host?: Hosting;
  /** Set for a factory that does more than return one expression. */
  readonly chooser?: Chooser;
}

export interface Chooser {
  /** Those that hold a decoder while it is being built. */
  readonly variables: readonly t.Identifier[];
  /** It makes no difference when it is called, or how often. */
  readonly isRepeatable: boolean;
}

/** A static method keeps its signature. A function that `stays` loses only some of its `statements`. */
export type Hosting =
  | { readonly stays: false; readonly type?: undefined }
  | {
      readonly stays: true;
      readonly statements: readonly t.Statement[];
      readonly type: t.Node | undefined;
    };

export interface Input {
  readonly id: t.Identifier;
  readonly index: number;
  /** Set where the input is only ever read as `input[key]`. The successor then decodes that value. */
  readonly key?: Parameter | undefined;
  /** Set where the parameter is a pattern. `id` is then in no file. */
  readonly pattern?: t.ObjectPattern;
}

export interface Parameter {
  readonly node: t.Node;
  readonly id: t.Identifier;
  readonly index: number;
  /** It is only called as a decoder, so the successor takes a codec in its place. */
  readonly decodes: boolean;
}

/** An expression that names a definition. */
export type Use = PlannedUse<Definition>;

/** A call that runs a decoder on a value. */
export interface Application {
  readonly node: t.CallExpression;
  /** A decoder, or the name of a `function` definition. */
  readonly callee: t.Node;
  readonly input: t.Node;
  /** The decoder runs on `input[key]`. */
  readonly key?: t.Node | undefined;
  /** What is evaluated to make the decoder. */
  readonly operands: readonly t.Node[];
  /** Set where the decoder is not simply called. */
  readonly runner?: Runner;
  /** What `verify` is given to make its exception. */
  readonly formatter?: t.Node | undefined;
}

/** A parameter of an ordinary function that held a library's decoder, and now holds a codec. */
export interface Carrier {
  readonly owner: TopLevel;
  readonly binding: Binding;
  readonly index: number;
  readonly library: Library;
}

/** `User.fromJSON` for a static method. */
export function nameOf({ id, binding, host }: Definition): string {
  return host ? `${binding.identifier.name}.${id.name}` : id.name;
}

/** The start of some code, in backticks. Of a long chain of calls, its last method. */
export function describe(node: t.Node, text: string): string {
  const [line = "", ...rest] = text.slice(node.start ?? 0, node.end ?? 0).split("\n");
  const cut = line.length > 40 || rest.length > 0;
  const method = node.type === "CallExpression" ? node.callee : node;
  if (
    cut &&
    method.type === "MemberExpression" &&
    method.object.type === "CallExpression" &&
    keyOf(method)
  )
    return `\`.${keyOf(method)}${method === node ? "" : "()"}\``;
  return `\`${line.slice(0, 40).trimEnd().replaceAll("`", "'")}${cut ? "..." : ""}\``;
}

/** Why some code stays. A reason that starts by quoting that very code says "it". */
export function reasonFor({ text }: Script, node: t.Node, { message }: Unsupported): Unsupported {
  const own = describe(node, text);
  const isSaid = message.startsWith(own) && !own.startsWith("`.");
  return new Unsupported(isSaid ? `it${message.slice(own.length)}` : message);
}

/** Whether it is an object of decoders that is no decoder itself. Its codec is there to lend its members. */
export function isShape({ value, library }: Definition): boolean {
  return value.type === "ObjectExpression" && !library?.literalForms;
}
