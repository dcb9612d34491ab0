import type * as t from "@babel/types";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  isPlainFunction,
  soleExpression,
  type PlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import type { Direction } from "../../../src/model/model.ts";
import { arities, splitName } from "../functions.ts";
import { functionAt, type PpxUsers } from "./library.ts";

/** A function that is named as a PPX names them, such as `user_decode`, or another name for one. */
export interface Coder {
  readonly script: Script;
  /** With its `export`, if it has one. Inside a functor, it is not at the top of the file. */
  readonly statement: t.Node;
  readonly binding: Binding;
  readonly value: t.Node;
  readonly type: string;
  readonly direction: Direction;
}

/** How a generic function takes those of its type's parameters. */
export interface Signature {
  /** `a` and `b` for `decoder_a` and `decoder_b`. */
  readonly parameters: readonly string[];
  /** It takes them first, and gives a function of the value. */
  readonly staged: boolean;
}

export function codersOf(script: Script): Coder[] {
  return script.nodes.flatMap((node): Coder[] => {
    const name = node.type === "Identifier" ? splitName(node.name) : undefined;
    const binding = name && script.binding(node);
    if (!name || binding?.identifier !== node || !binding.constant) return [];
    const owner = script.parent(node);
    const statement = script.enclosingStatement(node);
    if (statement.type === "ExportDefaultDeclaration") return [];
    if (owner?.type === "FunctionDeclaration" && owner.id === node) {
      return script.isTopLevel(binding)
        ? [{ script, statement, binding, value: owner, ...name }]
        : [];
    }
    const declaration = owner && script.parent(owner);
    const isAlone =
      declaration?.type === "VariableDeclaration" &&
      declaration.declarations.length === 1 &&
      (statement === declaration || statement.type === "ExportNamedDeclaration");
    const value = owner?.type === "VariableDeclarator" && isAlone ? owner.init : undefined;
    return value ? [{ script, statement, binding, value, ...name }] : [];
  });
}

/** A PPX writes an encoder and then its decoder. The compiler may part those of recursive types. */
export function arePartners(encoder: Coder, decoder: Coder): boolean {
  const { script } = encoder;
  const block = script.parent(encoder.statement);
  if (encoder.type !== decoder.type || block !== script.parent(decoder.statement)) return false;
  const suffix = ({ binding }: Coder): string =>
    binding.identifier.name.replace(/^.*_(de|en)code/, "");
  const body: readonly t.Node[] =
    block && "body" in block && Array.isArray(block.body) ? block.body : [];
  const next = body[body.indexOf(encoder.statement) + 1];
  if (next === decoder.statement) return true;
  const isTaken =
    next && script.slice(next).match(/[\w$]+_decode/)?.[0] === `${encoder.type}_decode`;
  return !isTaken && suffix(encoder) === suffix(decoder);
}

/** Undefined for a function that no PPX would declare so. */
export function signatureOf(users: PpxUsers, { script, value }: Coder): Signature | undefined {
  const origin = users.origins.of(script, value);
  if (origin?.kind === "value" && isPlainFunction(origin.node)) return declaredBy(origin.node);
  const known = functionAt(users.memberAt(script, origin));
  return known && signatureOfArity(arities[known.builtin]);
}

export function signatureOfArity(arity: number): Signature {
  return { parameters: ["a", "b"].slice(0, arity), staged: false };
}

function declaredBy(fn: PlainFunction): Signature | undefined {
  const names = fn.params.map((it) =>
    it.type === "Identifier" ? /^(?:de|en)coder_(.+)/.exec(it.name)?.[1] : undefined,
  );
  const inner = soleExpression(fn);
  const staged = inner !== undefined && isPlainFunction(inner);
  const parameters = (staged ? names : names.slice(0, -1)).filter((it) => it !== undefined);
  return parameters.length === names.length - Number(!staged) ? { parameters, staged } : undefined;
}
