import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { holesIn, type Rewrite } from "../../../src/languages/javascript/holes.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { namesSomething } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { childrenOf, descendants, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { endsLine } from "../../../src/layout/lines.ts";
import type { Code, Hole } from "../../../src/model/code.ts";
import { isBridge } from "./bridge.ts";
import { combinatorOf } from "./calls.ts";
import { rewriteException } from "./exceptions.ts";
import { rewriteTry } from "./handlers.ts";
import { readBody } from "./read-body.ts";
import { readDecoder } from "./read-decoder.ts";
import { readEncoder } from "./read-encoder.ts";
import { codeIn, NotDeclarative, refuse, type Reading, type Recognisers } from "./reading.ts";
import { rewriteDecoding } from "./rewrite-decoding.ts";
import { rewriteEncoding } from "./rewrite-encoding.ts";

export const recognisers: Recognisers = {
  decoder: readDecoder,
  encoder: readEncoder,
  body: readBody,
  holes: (root, reading) =>
    holesIn(reading.script, root, (node) => {
      const hole = attempt(() => rewriteAt(node, reading));
      return hole instanceof Unsupported ? { code: opaque(node, hole, reading) } : hole;
    }),
};

/** Rewrites all in a file that is not a definition. What is refused stays, and the rest goes on. */
export function rewriteUses(
  reading: Reading,
  isBlocked: (script: Script, node: t.Node) => boolean,
): void {
  const { script, planner, remains, temporaries, candidates } = reading;
  const buffer = planner.buffers.of(script);
  const taken = new Set<t.Node>(candidates.in(script).map((it) => it.statement));
  for (const statement of script.program.body) {
    if (taken.has(statement) || remains.isLeft(script, statement)) continue;
    if (temporaries.vanishes(statement) || isBridge(statement, reading)) continue;
    const vanishing: t.Node[] = [];
    let isWhole = true;
    const holes = holesIn(script, statement, (node) => {
      if (temporaries.vanishes(node)) return (vanishing.push(node), "keep");
      const hole = attempt(() => rewriteAt(node, reading));
      if (hole === undefined || hole === "keep") return hole;
      if (!isBlocked(script, node)) {
        if (!(hole instanceof Unsupported)) return hole;
        remains.leave(script, node, hole);
      }
      isWhole = false;
      return "keep";
    });
    // What is left may need a local name that the rest would do away with.
    if (!isWhole && descendants(statement).some((it) => temporaries.vanishes(it))) {
      remains.leave(script, statement);
      continue;
    }
    for (const it of vanishing) buffer.remove(it);
    for (const it of holes) planner.replace(script, it);
  }
  temporaries.removeUnused(buffer);
}

/** A call that is refused stays inside the new code around it, unless it needs a name that goes. */
function opaque(node: t.Node, why: Unsupported, reading: Reading): Code {
  const { script, temporaries, remains } = reading;
  const needsVanishing = descendants(node).some((it) => {
    const declared = script.binding(it)?.identifier;
    return declared && temporaries.vanishes(script.enclosingStatement(declared));
  });
  if (needsVanishing) throw why;
  remains.explain(node, why);
  return codeIn(rangeOf(node), childrenOf(node), { ...reading, inOpaque: true });
}

function rewriteAt(node: t.Node, reading: Reading): ReturnType<Rewrite> {
  if (reading.temporaries.vanishes(node)) return removalOf(node, reading);
  if (isLink(node, reading)) return "keep";
  const code = reading.holes.get(node) ?? rewriteOf(node, reading);
  return code === undefined ? undefined : { code };
}

function rewriteOf(node: t.Node, reading: Reading): Code | undefined {
  if (node.type === "Identifier" && !namesSomething(reading.script, node)) return undefined;
  if (reading.inOpaque) return rewriteVariable(node, reading);
  return (
    rewriteTry(node, reading) ??
    rewriteException(node, reading) ??
    rewriteVariable(node, reading) ??
    rewriteDecoding(node, reading) ??
    rewriteEncoding(node, reading) ??
    refuseRest(node, reading)
  );
}

/** Imports, aliases and exports only pass names along. They go when their last use does. */
function isLink(node: t.Node, { script, users }: Reading): boolean {
  if (/^(ImportDeclaration|TSImportEqualsDeclaration|Export\w*Specifier)$/.test(node.type))
    return true;
  const member = namesSomething(script, node) ? users.member(script, node) : undefined;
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
  if (declared.length > 0 && declared.every((it) => users.member(script, it))) {
    return !(isOwn && declared.some((it) => !aliasAround(script, it) || leaves(it)));
  }
  return exports.some(({ value }) => value === node) && (node.type === "Identifier" || !isOwn);
}

function removalOf(statement: t.Node, { script: { text } }: Reading): Hole {
  const { start, end } = rangeOf(statement);
  const before = endsLine(text, end) ? text.slice(0, start).trimEnd().length : start;
  return { start: before, end, code: "" };
}

/** A use of a decoder's input, or of a parameter that was to hold a codec, as a plain value. */
function rewriteVariable(node: t.Node, reading: Reading): Code | undefined {
  const { script, owner, candidates } = reading;
  const binding = script.binding(node);
  if (binding === undefined) return undefined;
  if (reading.gone.has(binding)) throw new NotDeclarative();
  if (owner?.parameters.includes(binding) && !isCalled(node, reading)) {
    owner.plainParameters.add(binding);
    if (owner.codecParameters.delete(binding)) candidates.stale = true;
  }
  const reader = reading.readers.get(binding);
  if (reader === undefined) return undefined;

  const { typeAnnotation } = binding.identifier;
  const declared = typeAnnotation?.type === "TSTypeAnnotation" && typeAnnotation.typeAnnotation;
  const type = script.typescript ? (declared ? script.slice(declared) : "any") : "unknown";
  return type === "unknown" ? `${reader.name}.json` : `(${reader.name}.json as ${type})`;
}

/** A call with one argument does not show that a parameter is anything but a decoder. */
function isCalled(node: t.Node, { script, users, owner }: Reading): boolean {
  const parent = script.parent(node);
  const binding = script.binding(node);
  if (parent?.type !== "CallExpression" || (binding && owner?.codecParameters.has(binding)))
    return false;
  if (parent.callee === node) return parent.arguments.length === 1;
  return parent.arguments[0] === node && users.standard(script, parent.callee) === "curry._1";
}

function refuseRest(node: t.Node, { script, users }: Reading): undefined {
  const member = namesSomething(script, node) ? users.member(script, node) : undefined;
  if (member === undefined) return undefined;
  const reason =
    member.name === undefined
      ? "it is used as a whole, so what is taken from it cannot be seen"
      : combinatorOf(member) || member.name === "object_"
        ? "it is not given exactly its arguments here"
        : member.name.endsWith("Error")
          ? "it is neither raised nor compared with here"
          : "it is not a function of bs-json that recodec knows";
  return refuse(node, "unknown-use", reason);
}
