// `get(path, decoder)`: a function that does more than decode, and is handed the decoder to run.
import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import type { Located, Script } from "../../../src/languages/javascript/script.ts";
import { isPlainFunction, keyOf, usesReceiver } from "../../../src/languages/javascript/syntax.ts";
import { topLevelsOf, type TopLevel } from "../../../src/languages/javascript/top-level.ts";
import { append } from "../../../src/languages/keyed-lists.ts";
import { Code } from "../../../src/model/code.ts";
import { noteUse } from "../../../src/plan/javascript/callers.ts";
import { holdersOf } from "../../../src/plan/javascript/holders.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Carrier } from "./definition.ts";
import { takesOneValue } from "./expressions.ts";
import { readsWholeRecord } from "./libraries/json-decoder.ts";
import type { Library } from "./libraries/library.ts";
import { decoderOrOpaque } from "./libraries/opaque.ts";
import type { Round } from "./round.ts";
import type { Translator } from "./translator.ts";

type Call = Located & { readonly node: t.CallExpression };

/** Notes the parameters that hold a library's decoder, and only run it or hand it on. */
export function findCarriers(catalogue: Catalogue): void {
  const { symbols, carriers } = catalogue;
  if (!symbols.hasLibraryUser) return;
  const calls = new Map<t.Node, Call[]>();
  for (const script of symbols.scripts) {
    for (const node of script.nodes) {
      const called = node.type === "CallExpression" && symbols.origins.of(script, node.callee);
      if (called && called.kind === "value") append(calls, called.node, { script, node });
    }
  }
  const owners = [...symbols.scripts].filter((it) => it.file.editable).flatMap(topLevelsOf);
  // One may be handed what another was.
  for (let known = -1; known < carriers.size;) {
    known = carriers.size;
    for (const owner of owners)
      for (const it of candidatesIn(catalogue, owner, calls.get(owner.value) ?? []))
        carriers.set(it.binding, it);
  }
  for (let known = Infinity; known > carriers.size;) {
    known = carriers.size;
    for (const { owner, binding } of carriers.values()) {
      const uses = owner.script.references(binding);
      const isFit = uses.length > 0 && uses.every((it) => isDecoding(catalogue, owner.script, it));
      if (!isFit && catalogue.carrierOf(owner.script, binding.identifier)) carriers.delete(binding);
    }
  }
}

function candidatesIn(catalogue: Catalogue, owner: TopLevel, calls: readonly Call[]): Carrier[] {
  const { script, value: fn } = owner;
  if (!isPlainFunction(fn) || usesReceiver(fn) || calls.length === 0) return [];
  if (calls.some((it) => catalogue.evaluated(it.script, it.node))) return [];
  return fn.params.flatMap((id, index) => {
    const binding = id.type === "Identifier" && !id.optional ? script.binding(id) : undefined;
    if (!binding?.constant) return [];
    const given = calls.map(({ script: home, node: { arguments: args } }) => {
      const argument = args[index];
      return argument && catalogue.isDecoder(home, argument)
        ? catalogue.libraryOf(home, argument)
        : undefined;
    });
    const library = script.typescript
      ? libraryOfType(catalogue, script, binding.identifier.typeAnnotation)
      : given.every((it) => it === given[0]) && given[0];
    // In version 1 of `decoders`, a guard and a decoder are both functions.
    return library && !(library.runners?.maker && !script.typescript)
      ? [{ owner, binding, index, library }]
      : [];
  });
}

/** The library whose type of decoders an annotation names. */
export function libraryOfType(
  catalogue: Catalogue,
  script: Script,
  annotation: t.Node | null | undefined,
): Library | undefined {
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation;
  if (type?.type !== "TSTypeReference" || type.typeParameters?.params.length !== 1)
    return undefined;
  const member = catalogue.member(script, type.typeName);
  const isDecoder = member?.library.decoderTypes?.includes(member.name) && member.name !== "Guard";
  return isDecoder ? member?.library : undefined;
}

/** Whether a name stands where a decoder is run, is built on, or is handed to another carrier. */
function isDecoding(catalogue: Catalogue, script: Script, name: t.Node): boolean {
  const parent = script.parent(name);
  if (catalogue.carrierFor(script, name) || (parent && catalogue.runnerOf(script, parent)))
    return true;
  const call = script.ancestors(name).find((it) => it.type === "CallExpression");
  if (!call) return false;
  const run = catalogue.applicationOf(script, call) ?? catalogue.runOf(script, call);
  const isCallback =
    call === parent && call.callee.type === "MemberExpression" && keyOf(call.callee) === "then";
  return (
    run?.callee === name ||
    catalogue.isDecoder(script, call) ||
    (isCallback && catalogue.isCallable(script, name))
  );
}

/** The codec for an argument that such a parameter takes. */
export function carriedAt(from: Translator, node: t.Node): Code | undefined {
  const { script, round } = from;
  const carrier = round.catalogue.carrierFor(script, node);
  // Reading the argument may come back here for it, as the code of an opaque node.
  if (!carrier || node.type === "SpreadElement" || round.carrying.has(node)) return undefined;
  if (!takesOneValue(from, node, carrier.owner.script, carrier.binding.identifier))
    return undefined;
  round.carrying.add(node);
  const model = attempt(() => decoderOrOpaque(from, carrier.library, node));
  round.carrying.delete(node);
  if (model instanceof Unsupported || round.opaque.has(node) || readsWholeRecord(model))
    return undefined;
  round.carried.add(node);
  return noteUse({ script, node, subject: node }, Code.codec(model));
}

/** A parameter goes on taking the library's decoder unless every use of it, and every call, has moved. */
export function dropUnfitCarriers(round: Round): void {
  const { catalogue, planner, decisions } = round;
  for (const { owner, binding, index } of catalogue.carriers.values()) {
    const { script } = owner;
    if (!catalogue.carrierOf(script, binding.identifier)) continue;
    const isOldCall = (home: Script, name: t.Node): boolean => {
      const call = home.parent(name);
      const args = call?.type === "CallExpression" && call.callee === name ? call.arguments : [];
      const argument = args.some((it) => it.type === "SpreadElement") ? undefined : args[index];
      return !argument || !round.carried.has(argument) || round.stays(home, argument);
    };
    const isUnfit =
      round.stays(script, binding.identifier) ||
      planner.users.index.isReplaceable(script) ||
      script.references(binding).some((it) => planner.buffers.of(script).survives(it)) ||
      holdersOf(planner.users, [owner], isOldCall).size > 0;
    if (!isUnfit) continue;
    catalogue.carriers.delete(binding);
    decisions.changed = true;
  }
}
