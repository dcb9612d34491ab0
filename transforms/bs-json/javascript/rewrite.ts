import type * as t from "@babel/types";
import type { Replacement } from "../../../src/languages/javascript/edit-buffer.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { namesSomething } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import { childrenOf, descendants, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { endsLine } from "../../../src/layout/lines.ts";
import type { Deferred } from "../../../src/model/model.ts";
import { combinatorOf } from "./calls.ts";
import { rewriteException } from "./exceptions.ts";
import { branchOnResult } from "./handlers.ts";
import { readBody } from "./read-body.ts";
import { readDecoder } from "./read-decoder.ts";
import { readEncoder } from "./read-encoder.ts";
import { NotDeclarative, Refusal, type Reading, type Recognisers } from "./reading.ts";
import { rewriteDecoding } from "./rewrite-decoding.ts";
import { rewriteEncoding } from "./rewrite-encoding.ts";

export const recognisers: Recognisers = {
  decoder: readDecoder,
  encoder: readEncoder,
  body: readBody,
  replacements: (node, reading) => replacementsIn(node, reading),
};

/**
 * The rewrites of all legacy code in a piece of the user's program. With `leave`, a part that is
 * refused stays as it is and the rest goes on; without, the refusal is thrown.
 */
export function replacementsIn(
  root: t.Node,
  reading: Reading,
  leave?: (node: t.Node, refusal?: Refusal) => boolean,
): Replacement[] {
  const found: Replacement[] = [];
  const pending = [root];
  for (let node; (node = pending.pop()) !== undefined;) {
    if (reading.temporaries.vanishes(node)) found.push(removalOf(node, reading));
    if (reading.temporaries.vanishes(node) || isLink(node, reading)) continue;
    try {
      const code = rewriteOf(node, reading);
      if (code === undefined) pending.push(...childrenOf(node).reverse());
      else if (!leave?.(node)) found.push({ ...rangeOf(node), code });
    } catch (error) {
      if (!(error instanceof Refusal) || !leave?.(node, error)) throw error;
    }
  }
  return found;
}

function rewriteOf(node: t.Node, reading: Reading): Deferred | undefined {
  const hole = reading.holes.get(node);
  if (hole) return hole;
  if (node.type === "Identifier" && !namesSomething(reading.script, node)) return undefined;
  return (
    branchOnResult(node, reading) ??
    rewriteException(node, reading) ??
    rewriteVariable(node, reading) ??
    rewriteDecoding(node, reading) ??
    rewriteEncoding(node, reading) ??
    refuseRest(node, reading)
  );
}

/** Imports, aliases and exports only pass names along. They go when their last use does. */
function isLink(node: t.Node, { script, survey }: Reading): boolean {
  if (/^(ImportDeclaration|TSImportEqualsDeclaration|Export\w*Specifier)$/.test(node.type))
    return true;
  const member = namesSomething(script, node) ? survey.member(script, node) : undefined;
  if (member === undefined) return false;
  const parent = script.parent(node);
  const ids = parent?.type === "VariableDeclarator" ? descendants(parent.id) : [];
  const declared = ids.filter((it) => script.binding(it)?.identifier === it);
  const exports = [...exportsOf(script).named.values()];
  // `let decode = Json.Decode.string` is a decoder of the user's own if it leaves the file.
  const leaves = (it: t.Node): boolean =>
    exports.some(
      ({ value }) =>
        value === it || (script.binding(it) && script.binding(value) === script.binding(it)),
    );
  const isOwn = combinatorOf(member)?.operands === "";
  if (parent?.type === "ObjectPattern") return true;
  if (declared.length > 0 && declared.every((it) => survey.member(script, it))) {
    return !(isOwn && declared.some((it) => !aliasAround(script, it) || leaves(it)));
  }
  return exports.some(({ value }) => value === node) && (node.type === "Identifier" || !isOwn);
}

function removalOf(statement: t.Node, { script: { text } }: Reading): Replacement {
  const { start, end } = rangeOf(statement);
  const before = endsLine(text, end) ? text.slice(0, start).trimEnd().length : start;
  return { start: before, end, code: () => "", removes: statement };
}

/** A use of a decoder's input, or of a parameter that was to hold a codec, as a plain value. */
function rewriteVariable(node: t.Node, reading: Reading): Deferred | undefined {
  const { script, owner, definitions } = reading;
  const binding = script.binding(node);
  if (binding === undefined) return undefined;
  if (reading.gone.has(binding)) throw new NotDeclarative();
  if (owner?.parameters.includes(binding) && !isCalled(node, reading)) {
    owner.plainParameters.add(binding);
    if (owner.codecParameters.delete(binding)) definitions.stale = true;
  }
  const reader = reading.readers.get(binding);
  if (reader === undefined) return undefined;
  const parent = script.parent(node);
  const key =
    parent?.type === "ObjectProperty" && parent.shorthand ? `${script.slice(node)}: ` : "";
  const { typeAnnotation } = binding.identifier;
  const declared = typeAnnotation?.type === "TSTypeAnnotation" && typeAnnotation.typeAnnotation;
  const type = script.typescript ? (declared ? script.slice(declared) : "any") : "unknown";
  return () =>
    key + (type === "unknown" ? `${reader.name}.json` : `(${reader.name}.json as ${type})`);
}

/** A call with one argument does not show that a parameter is anything but a decoder. */
function isCalled(node: t.Node, { script, survey, owner }: Reading): boolean {
  const parent = script.parent(node);
  const binding = script.binding(node);
  if (parent?.type !== "CallExpression" || (binding && owner?.codecParameters.has(binding)))
    return false;
  if (parent.callee === node) return parent.arguments.length === 1;
  return parent.arguments[0] === node && survey.standard(script, parent.callee) === "curry._1";
}

function refuseRest(node: t.Node, { script, survey }: Reading): undefined {
  const member = namesSomething(script, node) ? survey.member(script, node) : undefined;
  if (member === undefined) return undefined;
  const name = `\`${script.slice(node)}\``;
  const message =
    member.name === undefined
      ? `${name} is used as a whole, so what is taken from it cannot be seen.`
      : combinatorOf(member) || member.name === "object_"
        ? `${name} is not given exactly its arguments here.`
        : member.name.endsWith("Error")
          ? `${name} is neither raised nor compared with here.`
          : `${name} is not a function of bs-json that recodec knows.`;
  throw new Refusal(node, "unknown-use", message);
}
