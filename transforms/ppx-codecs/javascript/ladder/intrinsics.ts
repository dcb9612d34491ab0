import type * as t from "@babel/types";
import { errorTag, okTag } from "../era.ts";
import type { Absence } from "../sketch.ts";
import { isLibraryError } from "./failures.ts";
import { classify, kindOf, member } from "./operators.ts";
import { ReadOfUndefined, unfamiliar, type Run } from "./run.ts";
import { constant, isFunctionTerm, object, textOf, type Term } from "./terms.ts";
import { Place } from "./trace.ts";

/** Gives undefined for arguments that no PPX passes. */
type Intrinsic = (run: Run, args: readonly Term[], site: t.Node) => Term | undefined;

/** Functions that do the same under several compilers. */
const synonyms: Readonly<Record<string, string>> = {
  "belt_option.getWithDefault": "stdlib_option.getOr",
  "belt_option.map": "stdlib_option.map",
  "belt_option.mapU": "stdlib_option.map",
  "belt_result.map": "stdlib_result.map",
  "belt_result.mapU": "stdlib_result.map",
  "js_dict.fromArray": "Object.fromEntries",
};

/** The name of a function of the library, of the compiler's, or of the language. */
export function nameOf({ ladder }: Run, fn: Term | undefined): string | undefined {
  if (fn?.kind !== "outer") return undefined;
  const { users, script } = ladder;
  const { node } = fn;
  const isGlobal =
    node.type === "MemberExpression" &&
    ["Array", "Object"].some((it) => script.isGlobal(node.object, it));
  const name = isGlobal
    ? script.slice(node)
    : (users.standard(script, node) ?? users.member(script, node)?.name);
  return name !== undefined && Object.hasOwn(synonyms, name) ? synonyms[name] : name;
}

export function isGetOr(run: Run, fn: Term): boolean {
  return nameOf(run, fn) === "stdlib_option.getOr";
}

/** The result of a decoder that is mapped over a key, given what an absent key makes it. */
export function readOr(run: Run, option: Term, gives: Absence["gives"], site: t.Node): Term {
  if (option.kind !== "mapped") throw unfamiliar(run.ladder, site);
  run.trace.unused.delete(option);
  const step = { site, sketch: option.sketch, place: settle(run, option.lookup, gives, site) };
  run.trace.steps.push(step);
  return { kind: "result", step };
}

function settle(
  run: Run,
  lookup: Term & { kind: "lookup" },
  gives: Absence["gives"],
  site: t.Node,
): Place {
  const { place, skipsUndefined } = lookup;
  if (place.absence) throw unfamiliar(run.ladder, site);
  place.absence = { gives, skipsUndefined };
  return place;
}

export function result(run: Run, isOk: boolean, content: Term): Term {
  return object({ TAG: constant((isOk ? okTag : errorTag)(run.ladder.numericTags)), _0: content });
}

function merge(first: Term | undefined, second: Term | undefined): Term | undefined {
  if (first?.kind !== "outcome" || !second) return undefined;
  if (second.kind === "object") return { ...second, spreads: [first, ...second.spreads] };
  return { ...object({}), spreads: [first, second] };
}

/** With the number of arguments that each takes. */
export const intrinsics = new Map<string, readonly [number, Intrinsic]>(
  Object.entries({
    "Array.isArray": [
      1,
      (run, [json], site) => json && constant(kindOf(run, json, site) === "array"),
    ],
    "Object.fromEntries": [
      1,
      (_, [list]) => {
        const entries = (list?.kind === "array" ? list.items : []).flatMap((entry) => {
          const [key, value, more] = entry.kind === "array" ? entry.items : [];
          const name = textOf(key);
          return name === undefined || !value || more ? [] : [[name, value] as const];
        });
        const unique = new Map(entries);
        const isWhole = list?.kind === "array" && unique.size === list.items.length;
        return isWhole ? { ...object({}), entries: unique } : undefined;
      },
    ],
    "js_json.classify": [
      1,
      (run, [json]) =>
        json?.kind === "place" && run.ladder.direction === "decode"
          ? classify(run, json.place)
          : undefined,
    ],
    "js_array.map": [
      2,
      (run, [fn, array]) => {
        const isArray = array?.kind === "place" && array.place.kind === "array";
        return isArray && nameOf(run, fn) === "js_json.classify"
          ? { ...array, kind: "classified" }
          : undefined;
      },
    ],
    "belt_array.getExn": [
      2,
      (run, [array, index], site) =>
        array && index?.kind === "constant" && typeof index.value === "number"
          ? member(run, array, String(index.value), site)
          : undefined,
    ],
    "js_dict.get": [
      2,
      (_, [dict, key]) => {
        const name = textOf(key);
        if (dict?.kind !== "place" || name === undefined) return undefined;
        if (dict.place.kind === "undefined") throw new ReadOfUndefined();
        if (dict.place.kind !== "object") return undefined;
        return { kind: "lookup", place: new Place(dict.place, name), skipsUndefined: false };
      },
    ],
    "stdlib_option.map": [
      2,
      (run, [lookup, fn], site) => {
        if (lookup?.kind !== "lookup" || !fn || !isFunctionTerm(fn)) return undefined;
        const mapped: Term = { kind: "mapped", lookup, sketch: run.sketchOf(fn) };
        run.trace.unused.set(mapped, site);
        return mapped;
      },
    ],
    "stdlib_option.getOr": [
      2,
      (run, [option, fallback], site) => {
        if (option?.kind === "lookup" && !option.skipsUndefined) {
          const isNull = fallback?.kind === "constant" && fallback.value === null;
          return isNull ? { kind: "place", place: settle(run, option, "null", site) } : undefined;
        }
        return option && fallback && isLibraryError(run.ladder, fallback)
          ? readOr(run, option, "error", site)
          : undefined;
      },
    ],
    "stdlib_result.map": [
      2,
      (run, [read, fn]) => {
        if (read?.kind !== "result" || fn?.kind !== "closure") return undefined;
        if (!run.trace.succeeded(read.step)) return read;
        return result(run, true, run.enter(fn, [{ kind: "outcome", step: read.step }]));
      },
    ],
    error: [
      3,
      (run, [, message, value]) =>
        message && value && result(run, false, object({ path: { kind: "path" }, message, value })),
    ],
    // Before spice 0.2.2 each entry says whether it is optional. Since then, None is left out.
    filterOptional: [
      1,
      (_, [list]) => {
        if (list?.kind !== "array") return undefined;
        const items = list.items.map((entry): Term => {
          const [key, flag, term, more] = entry.kind === "array" ? entry.items : [];
          if (!key || flag?.kind !== "constant" || !term || more) return entry;
          return { kind: "array", items: [key, flag.value ? { kind: "unlessNull", term } : term] };
        });
        return { kind: "array", items };
      },
    ],
    unsafeAddFieldToObject: [
      3,
      (_, [key, value, target]) => {
        const name = textOf(key);
        if (name === undefined || !value || target?.kind !== "object") return undefined;
        return { ...target, entries: new Map([...target.entries, [name, value]]) };
      },
    ],
    unsafeMergeObjects: [2, (_, [first, second]) => merge(first, second)],
    unsafeMergeObjectsCurried: [2, (_, [first, second]) => merge(first, second)],
  } satisfies Record<string, readonly [number, Intrinsic]>),
);
