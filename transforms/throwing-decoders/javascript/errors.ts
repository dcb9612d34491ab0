import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { call, literal, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { isInert } from "../../../src/languages/javascript/evaluation.ts";
import { runsOnlyIf } from "../../../src/languages/javascript/narrowing.ts";
import { placeOf, type Script } from "../../../src/languages/javascript/script.ts";
import { keyOf } from "../../../src/languages/javascript/syntax.ts";
import { bracketed } from "../../../src/layout/brackets.ts";
import type { Deferred } from "../../../src/model/model.ts";
import type { Catalogue } from "./catalogue.ts";
import { describe } from "./definition.ts";
import { noteUse } from "./findings.ts";
import { Operands } from "./libraries/operands.ts";
import { tinyDecoders } from "./libraries/tiny-decoders.ts";
import type { Hook, Translator } from "./translator.ts";

// tiny-decoders' DecoderError: where it is made, tested for and formatted.

function isErrorClass(catalogue: Catalogue, script: Script, node: t.Node): boolean {
  const member = catalogue.member(script, node);
  return member !== undefined && member.name === member.library.error?.className;
}

export function errorSiteAt(from: Translator, node: t.Node, hook?: Hook): Deferred | undefined {
  const { script, buffer, round } = from;
  const isClass = (it: t.Node): boolean => isErrorClass(round.catalogue, script, it);
  const noted = (code: Deferred): Deferred => {
    round.decisions.assertEnabled(tinyDecoders, script, node);
    return () => {
      noteUse(from, node, undefined, false);
      return code();
    };
  };
  if (node.type === "BinaryExpression" && node.operator === "instanceof" && isClass(node.right)) {
    const value = from.code(node.left, hook);
    return noted(() => runtimeCall(buffer, "isFailure", [value()]));
  }
  if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
    const { object } = node.callee;
    if (keyOf(node.callee) !== "format") return undefined;
    if (isSample(round.catalogue, script, node)) return from.borrow(node);
    if (!isKnownError(round.catalogue, script, object)) return undefined;
    const error = from.code(object, hook);
    const value = (): Doc =>
      object.type === "Identifier" ? [error(), ".error"] : ["(", error(), ").error"];
    const options = node.arguments.length > 0 ? ["{ hideValues: true }"] : [];
    return noted(() => runtimeCall(buffer, "explain", [value(), ...options]));
  }
  const made = node.type === "ThrowStatement" ? node.argument : node;
  if (made.type !== "NewExpression" || !isClass(made.callee)) return undefined;
  const o = new Operands(from, tinyDecoders, made, made.arguments);
  const parts = new Map(o.entries(0).map(({ key, value }) => [key, value]));
  const [message, key, value] = ["message", "key", "value"].map((it) => parts.get(it));
  if (!message || parts.has("tag") || (value && !isInert(value))) return o.refuse();
  const text = from.code(message, hook);
  if (!key && made !== node && script.enclosingFunction(node)) {
    return noted(() => ["return ", runtimeCall(buffer, "fail", [text()]), buffer.style.semicolon]);
  }
  if (made !== node) return undefined;
  const step = key && from.code(key, hook);
  return noted(() => {
    const kind = ["kind: ", literal(buffer.style, "custom")];
    const items =
      step && [kind, ["path: [", step(), "]"], ["message: ", text()]].map((doc) => ({ doc }));
    const error = items ? bracketed("{", items, "}", { ...buffer.style, padded: true }) : text();
    return call(buffer.style, `new ${buffer.runtime()}.DecodeFailure`, [error], !!items);
  });
}

/** `new DecoderError(...).format()` only makes a text. No handler can meet that error. */
export function isSample(catalogue: Catalogue, script: Script, node: t.Node): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const { object } = node.callee;
  return (
    keyOf(node.callee) === "format" &&
    object.type === "NewExpression" &&
    isErrorClass(catalogue, script, object.callee)
  );
}

/** Whether a value is a DecoderError by its type, or by a test on the way to it. */
function isKnownError(catalogue: Catalogue, script: Script, value: t.Node): boolean {
  const isType = (type: t.Node | null | undefined): boolean =>
    type?.type === "TSTypeReference" && isErrorClass(catalogue, script, type.typeName);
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
      isErrorClass(catalogue, script, test.right),
  );
}

/** Whether `errorSiteAt` rewrites this test of the class, or this `format` and its call. */
export function isRewritten(catalogue: Catalogue, script: Script, node: t.Node): boolean {
  if (node.type === "BinaryExpression") return isErrorClass(catalogue, script, node.right);
  const call = script.parent(node);
  return (
    node.type === "MemberExpression" &&
    keyOf(node) === "format" &&
    isKnownError(catalogue, script, node.object) &&
    call?.type === "CallExpression" &&
    call.callee === node &&
    call.arguments.every((it) => /^\{\s*sensitive:\s*true,?\s*\}$/.test(script.slice(it)))
  );
}

export interface ClassUses {
  /** Some code tells a DecoderError from other exceptions. */
  readonly present: boolean;
  /** Some code that knows it has one needs more of it than a DecodeFailure has. */
  readonly obstacle: string | undefined;
}

export function usesOfErrorClass(catalogue: Catalogue): ClassUses {
  let present = false;
  let obstacle: string | undefined;
  for (const script of catalogue.survey.scripts) {
    for (const node of script.nodes) {
      const isMember = node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
      const isRead =
        isMember &&
        !!tinyDecoders.error?.fields.includes(keyOf(node) ?? "") &&
        isKnownError(catalogue, script, node.object);
      const moves =
        (isRead || node.type === "BinaryExpression") && isRewritten(catalogue, script, node);
      present ||= isRead || moves;
      if (isRead && !moves) {
        obstacle ??= `${describe(node, script.text)} at ${placeOf(script, node)} relies on the error that tiny-decoders throws`;
      }
    }
  }
  return { present, obstacle };
}
