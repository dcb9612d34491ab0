// The rules that tell a decoder from a function that validates an argument.
import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { SourceContext } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { soleExpression, withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { DeclaredTypes } from "../../../../src/read/javascript/declared-types.ts";
import { givesNothing, isAssertion } from "../../../../src/read/javascript/functions.ts";
import type { Catalogue } from "../catalogue.ts";
import { dataName, settingsName } from "../traces.ts";
import type { Profile } from "./profile.ts";

/** A decoder takes a value of which nothing is known, tests its fields, and gives back that value or data made from it. */
export function isDecoderOfData(
  catalogue: Catalogue,
  script: Script,
  fn: t.Function,
  input: t.Identifier,
  profile: Profile,
): boolean {
  const { fields, givesData, acts, runsDecoder } = profile;
  if (!givesData) return false;
  const body = soleExpression(fn);
  const sole = body && catalogue.applicationOf(script, body);
  // A function that does nothing but hand its input to a decoder is that one's caller.
  const isCaller =
    !!sole &&
    !!script.binding(withoutTypes(sole.input)) &&
    !sole.operands.some((it) => it !== sole.callee && catalogue.isDecoder(script, it));
  if (isTypedForeign(catalogue.symbols.at(script), input))
    return (
      fields.size > 0 ||
      (!acts && ((runsDecoder && !isCaller) || (profile.guardsField && fn.type === "ClassMethod")))
    );
  // With no type to say that the value is foreign, it takes more.
  if (acts || fields.size === 0) return false;
  const builds = returnedBy(fn).every(
    (it) => it && /^(Object|New)Expression$/.test(withoutTypes(it).type),
  );
  const type = input.typeAnnotation && { script, node: input.typeAnnotation };
  if (dataName.test(input.name) || ((builds || (sole && type)) && runsDecoder)) return true;
  // Nothing else tells the settings of a library's function from a record that was read.
  const hasAnyKeys = type && DeclaredTypes.of(catalogue.symbols.project).isDictionary(type);
  if (settingsName.test(input.name) && !hasAnyKeys) return false;
  const isAlone = fn.params.length === 1 && (!givesNothing(fn) || isAssertion(fn));
  return (
    isAlone &&
    (builds || !!fn.returnType) &&
    (fields.size > 1 || (fn.type === "ClassMethod" && fn.static))
  );
}

/** Whether a function that does more than decode has checks that are worth a codec. `isParsed` is for a value that is seen to be JSON. */
export function checksForeignData(
  catalogue: Catalogue,
  script: Script,
  input: t.Identifier,
  profile: Profile,
  isParsed: boolean,
): boolean {
  const { fields, guards, runsDecoder, runsLibrary } = profile;
  // The callers of a library's decoder, or of a single one of the project's, are moved as callers.
  if (runsLibrary || (runsDecoder && !guards && fields.size < 2)) return false;
  if (isParsed || isTypedForeign(catalogue.symbols.at(script), input)) return fields.size > 0;
  const onlyDecodes = profile.givesData && !profile.acts;
  if (dataName.test(input.name)) return fields.size > (onlyDecodes ? 0 : 1);
  return fields.size > 1 && onlyDecodes && !settingsName.test(input.name);
}

/** Whether nothing is known of a parameter's value, or only that it is JSON. */
export function isUntrusted(
  { script, origins }: SourceContext,
  { typeAnnotation }: t.Identifier,
): boolean {
  const types = DeclaredTypes.of(origins.project);
  const type = typeAnnotation && { script, node: typeAnnotation };
  return !type || !!types.opennessOf(type) || types.isUnchecked(type);
}

export function isTypedForeign(
  { script, origins }: SourceContext,
  { typeAnnotation }: t.Identifier,
): boolean {
  if (typeAnnotation?.type !== "TSTypeAnnotation") return false;
  const types = DeclaredTypes.of(origins.project);
  const type = { script, node: typeAnnotation.typeAnnotation };
  const openness = types.opennessOf(type);
  return (
    (openness === "unknown" && type.node.type !== "TSObjectKeyword") ||
    openness === "json" ||
    types.isUnchecked(type)
  );
}
