import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isFunction,
  keyOf,
  rangeOf,
  stringOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { isTypeTest, jsonType } from "../../../../src/read/javascript/claims.ts";
import { givesNothing, isAssertion } from "../../../../src/read/javascript/functions.ts";
import { errorAt, neverReturns } from "../../../../src/read/javascript/throws.ts";
import type { Catalogue } from "../catalogue.ts";
import { placeAt, placesIn } from "./places.ts";

/** What a function does with one of its parameters, without regard to order. */
export interface Profile {
  /** It tests the input, or runs a decoder that does. Otherwise it only runs one that it is given. */
  readonly checks: boolean;
  /** It tests the JSON type of the input or of a part, or runs a decoder that may. */
  readonly testsType: boolean;
  /** The parts of the input whose JSON type it tests. */
  readonly fields: ReadonlySet<string>;
  /** It throws, itself, on what a test of the input finds. */
  readonly guards: boolean;
  /** One such test is of whether a field is truthy. */
  readonly guardsField: boolean;
  /** It runs a decoder, as opposed to a helper, on the input or a part. */
  readonly runsDecoder: boolean;
  readonly runsLibrary: boolean;
  /** Every result is the input, a part of it, or data made from them. */
  readonly givesData: boolean;
  /** It calls something for an effect, other than to log. */
  readonly acts: boolean;
}

export interface Surroundings {
  /** The function may do anything else beside, and give anything. */
  readonly mayAct?: boolean;
  /** The parameters that are decoders. */
  readonly given: readonly t.Identifier[];
  isConduit(callee: t.Node): boolean;
  /** Whether it is a helper that tests no JSON type. */
  isUntyped(callee: t.Node): boolean;
}

/** Undefined unless the function rejects some inputs by throwing, and leaves the input as it is. */
export function profileOf(
  catalogue: Catalogue,
  script: Script,
  fn: t.Function,
  input: t.Node,
  around: Surroundings,
): Profile | undefined {
  const at = catalogue.symbols.at(script);
  const nodes = descendants(fn.body);
  const places = placesIn(catalogue, script, input, nodes);
  const placeOf = (node: t.Node | undefined): string | undefined =>
    node && placeAt(script, places, node);
  const uses = (node: t.Node): boolean => descendants(node).some((it) => placeOf(it) !== undefined);
  const fields = new Set<string>();
  let [tests, delegates, runsGiven, acts] = [false, false, false, false];
  let [guardsField, runsDecoder, runsLibrary] = [false, false, false];
  const tested = (place: string): void => void (place.includes("~") || fields.add(place));
  const isGiven = (node: t.Node): boolean =>
    around.given.some((it) => it === script.binding(node)?.identifier);
  const isCaught = (node: t.Node): boolean => script.binding(node)?.node.type === "CatchClause";
  const refuses = (node: t.Node): boolean =>
    (node.type === "ThrowStatement" && !isCaught(node.argument)) ||
    (script.parent(node)?.type !== "VariableDeclarator" &&
      node.type === "CallExpression" &&
      !!errorAt(at, node));

  for (const node of nodes) {
    if (node.type === "AssignmentExpression" || node.type === "UpdateExpression") {
      const target = node.type === "AssignmentExpression" ? node.left : node.argument;
      const root = descendants(target).find((it) => it.type === "Identifier");
      const binding = script.binding(root);
      const isLocal = binding && contains(rangeOf(fn), rangeOf(binding.identifier));
      const changes =
        !isLocal ||
        (target.type === "MemberExpression" && places.get(binding)?.endsWith("!") === false);
      if (changes && !around.mayAct) return undefined;
      acts ||= changes;
    } else if (node.type === "BinaryExpression") {
      const [subject, other] = [node.left, node.right].toSorted((a) =>
        a.type === "UnaryExpression" ? -1 : 1,
      );
      const place =
        subject?.type === "UnaryExpression" && subject.operator === "typeof"
          ? placeOf(subject.argument)
          : undefined;
      const type = stringOf(other) ?? "";
      // No JSON is a function or an instance of a class.
      if (place !== undefined && /^(function|symbol)$/.test(type)) return undefined;
      const instance = node.operator === "instanceof" ? placeOf(node.left) : undefined;
      if (instance !== undefined && script.isGlobal(node.right, "Array")) tested(instance);
      else if (instance !== undefined && !script.isGlobal(node.right, "Date")) return undefined;
      if (place !== undefined && jsonType.test(type)) tested(place);
      tests ||= [place, placeOf(node.left), placeOf(node.right)].some((it) => it !== undefined);
    } else if (node.type === "SwitchStatement" || node.type === "IfStatement") {
      tests ||= uses(node.type === "IfStatement" ? node.test : node.discriminant);
      const negated =
        node.type === "IfStatement" &&
        node.test.type === "UnaryExpression" &&
        placeOf(node.test.argument);
      guardsField ||= !!negated && !negated.includes("~");
    } else if (node.type === "CallExpression") {
      const application = catalogue.applicationOf(script, node);
      const isMap = node.callee.type === "MemberExpression" && keyOf(node.callee) === "map";
      const mapper =
        isMap && node.arguments.find((it) => isGiven(it) || catalogue.isDecoder(script, it));
      const place = placeOf(
        application?.input ??
          (mapper && node.callee.type === "MemberExpression"
            ? node.callee.object
            : node.arguments[0]),
      );
      const decoder = application?.callee ?? (mapper || node.callee);
      if (place !== undefined && isGiven(decoder)) runsGiven = true;
      else if (place !== undefined && (application || mapper)) {
        // A decoder is handed over as it is, or run by a function that is written in place.
        const handed = (application?.operands ?? [])
          .flatMap((it) => descendants(it))
          .flatMap((it) =>
            catalogue.isDecoder(script, it)
              ? [it]
              : (catalogue.applicationOf(script, it)?.callee ?? []),
          );
        const isReal = (it: t.Node): boolean => !isGiven(it) && !around.isConduit(it);
        const real = !around.isConduit(decoder) || handed.some(isReal);
        const key = application?.operands.map(stringOf).find((it) => it !== undefined);
        const readsKey = application?.key ?? (handed.length > 0 && key);
        const typed =
          !around.isUntyped(decoder) || handed.some((it) => isReal(it) && !around.isUntyped(it));
        if (real && typed)
          tested(mapper ? `${place}[]` : readsKey && key ? `${place}.${key}` : place);
        delegates ||= real;
        runsDecoder ||= [decoder, ...handed].some(
          (it) => catalogue.use(script, it)?.definition.role === "decoder",
        );
        runsLibrary ||= !!catalogue.libraryOf(script, decoder);
        runsGiven ||= !real;
      } else if (
        place !== undefined &&
        /^(If|Unary|Logical|Conditional|Call)/.test(script.parent(node)?.type ?? "")
      ) {
        tests = true;
        if (isTypeTest(at, node)) tested(place);
      } else if (script.parent(node)?.type === "ExpressionStatement" && !refuses(node)) {
        const root = script.binding(
          descendants(node.callee).find((it) => it.type === "Identifier"),
        );
        const isLocal = root && contains(rangeOf(fn.body), rangeOf(root.identifier));
        acts ||= !isLocal && !globalName(script, node.callee)?.startsWith("console.");
      }
    }
  }
  const throws = nodes.some(refuses);
  // A function that catches what its decoders throw, and throws nothing, is their caller, unless a
  // combinator makes it from the decoder that it runs, and it never looks at the error.
  const isCombined =
    runsGiven &&
    around.given.every((it) => !contains(rangeOf(fn), rangeOf(it))) &&
    !nodes.some((it) => isCaught(it) && script.parent(it)?.type !== "CatchClause");
  if (!throws && !isCombined && !around.mayAct && nodes.some((it) => it.type === "CatchClause"))
    return undefined;
  const guards = tests && throws;
  if (!guards && !delegates && !runsGiven) return undefined;
  const results = returnedBy(fn).filter((it) => !it || !neverReturns(at, it));

  const usesInput = results.some((it) => it && uses(it));
  const isVerdict = guards && (results.length > 1 || (guardsField && fn.type === "ClassMethod"));
  if (!usesInput && !givesNothing(fn) && !isVerdict && !around.mayAct) return undefined;
  const isData = (result: t.Node): boolean => {
    const node = withoutTypes(result);
    if (node.type === "ConditionalExpression")
      return isData(node.consequent) && isData(node.alternate);
    if (node.type === "CallExpression") {
      const isMap =
        node.callee.type === "MemberExpression" &&
        /^(map|reduce|fromEntries)$/.test(keyOf(node.callee) ?? "");
      return (
        isMap ||
        !!catalogue.applicationOf(script, node) ||
        globalName(script, node.callee) === "Object.freeze"
      );
    }
    const isMethod = (it: t.Node): boolean =>
      isFunction(it) &&
      (it.type === "ObjectMethod" || script.parent(it)?.type === "ObjectProperty");
    return (
      /^(Object|Array|New|Member)Expression$|^Identifier$|^NullLiteral$/.test(node.type) &&
      !evaluatedWith(node).some(isMethod)
    );
  };
  const givesData = givesNothing(fn)
    ? isAssertion(fn) || !script.typescript
    : (usesInput || (guardsField && fn.type === "ClassMethod")) &&
      results.every((it) => !it || isData(it));
  const testsType = fields.size > 0;
  fields.delete("");
  return {
    checks: guards || delegates,
    testsType,
    fields,
    guards,
    guardsField,
    runsDecoder,
    runsLibrary,
    givesData,
    acts,
  };
}
