import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { hasTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { isNamedForJson } from "../parameters.ts";
import { givesNothing } from "../signature.ts";
import { dataName, settingsName } from "../traces.ts";
import type { Profile } from "./profile.ts";

/**
 * The rule that tells a decoder from a function that validates an argument. It takes a value of which
 * nothing is known, tests the JSON type of its fields, and gives back that value or data made from it.
 */
export function isDecoderOfData(
  script: Script,
  fn: t.Function,
  input: t.Identifier,
  profile: Profile,
): boolean {
  if (settingsName.test(input.name) || !profile.givesData) return false;
  const type = input.typeAnnotation;
  if (type && (hasTypeKeyword(script, type, "unknown") || isNamedForJson(type)))
    return profile.fields.size > 0;
  // With no type to say that the value is foreign, it takes more.
  if (profile.acts) return false;
  if (dataName.test(input.name)) return profile.fields.size > 0;
  const builds = returnedBy(fn).every((it) => it && withoutTypes(it).type === "ObjectExpression");
  return (
    profile.fields.size > 1 &&
    fn.params.length === 1 &&
    !givesNothing(fn) &&
    (builds || !!fn.returnType)
  );
}
