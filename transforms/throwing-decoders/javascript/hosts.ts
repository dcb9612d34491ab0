// A function that no constant can stand in for, or that does more than decode, stays. The statements in
// it that check a foreign value become a codec.
import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  isFunction,
  keyOf,
  rangeOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { nameOfFunction } from "../../../src/languages/javascript/top-level.ts";
import { bodyOf } from "../../../src/read/javascript/functions.ts";
import type { Catalogue } from "./catalogue.ts";
import { isParsed } from "./feeding.ts";
import { profileOf, type Surroundings } from "./guards/profile.ts";
import { checksForeignData, isDecoderOfData, isTypedForeign, isUntrusted } from "./guards/rule.ts";
import { patternInput } from "./parameters.ts";

/** A foreign value in a function, and the statements from its first use on. */
export interface Host {
  readonly script: Script;
  readonly fn: t.Function;
  readonly input: t.Identifier;
  /** The type that the value was given, if any. */
  readonly type: t.Node | undefined;
  readonly statements: readonly t.Statement[];
  /** The function does nothing but get data and decode it, so it gets a finding if it has to stay. */
  readonly onlyDecodes: boolean;
}

/** The hosts of a file, each under the block that holds its statements, or the expression that is its body. */
export function hostsOf(
  catalogue: Catalogue,
  script: Script,
  around: Surroundings,
): Map<t.Node, Host[]> {
  const hosts = new Map<t.Node, Host[]>();
  for (const fn of script.nodes.filter(isFunction)) {
    const { id, pattern } = patternInput(fn) ?? {};
    if (id && pattern && isTypedForeign(catalogue.symbols.at(script), id)) {
      const profile = profileOf(catalogue, script, fn, pattern, around);
      if (profile?.guards && isDecoderOfData(catalogue, script, fn, id, profile))
        hosts.set(fn.body, [
          { script, fn, input: id, type: undefined, statements: [], onlyDecodes: true },
        ]);
    }
    for (const { input, type, isParsed: isFed } of inputsOf(catalogue, script, fn)) {
      const place = placeOf(script, fn, input);
      const profile = place && profileOf(catalogue, script, fn, input, { ...around, mayAct: true });
      if (!profile || !checksForeignData(catalogue, script, input, profile, isFed)) continue;
      const strict = fn.params.includes(input) && profileOf(catalogue, script, fn, input, around);
      const onlyDecodes =
        (isFed && profile.guards && profile.givesData) ||
        (!!strict && strict.checks && isDecoderOfData(catalogue, script, fn, input, strict));
      const host = { script, fn, input, type, statements: place.statements, onlyDecodes };
      hosts.set(place.site, [...(hosts.get(place.site) ?? []), host]);
    }
  }
  return hosts;
}

/** The parameters of which nothing is known, and the variables that hold parsed JSON. */
function inputsOf(
  { symbols }: Catalogue,
  script: Script,
  fn: t.Function,
): { input: t.Identifier; type: t.Node | undefined; isParsed: boolean }[] {
  const call = script.parent(fn);
  const isCallback = call?.type === "CallExpression" && call.callee !== fn;
  const isFed =
    isCallback &&
    call.callee.type === "MemberExpression" &&
    /^(then|map)$/.test(keyOf(call.callee) ?? "") &&
    isParsed(script, call.callee.object);
  // A callback's parameter gets its type from the function that it is given to.
  const isInferred = (it: t.Identifier): boolean =>
    script.typescript &&
    !it.typeAnnotation &&
    fn.type !== "FunctionDeclaration" &&
    fn.type !== "ClassMethod";
  const parameters = fn.params.flatMap((input, index) =>
    input.type === "Identifier" &&
    isUntrusted(symbols.at(script), input) &&
    ((isFed && index === 0) || !isInferred(input))
      ? [{ input, type: input.typeAnnotation ?? undefined, isParsed: isFed && index === 0 }]
      : [],
  );
  const variables = descendants(fn.body, (it) => !isFunction(it)).flatMap((node) => {
    if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier") return [];
    const writes = script.binding(node.id)?.writes ?? [];
    const value = node.init ?? writes.find((it) => it.type === "AssignmentExpression")?.right;
    // A variable that is taken from another is a part of that one.
    if (
      !value ||
      /^(Identifier|MemberExpression)$/.test(withoutTypes(value).type) ||
      !isParsed(script, value)
    )
      return [];
    const type =
      node.id.typeAnnotation ??
      (value.type === "TSAsExpression" ? value.typeAnnotation : undefined);
    return [{ input: node.id, type, isParsed: true }];
  });
  return [...parameters, ...variables];
}

/** The innermost block that holds every use of a value, and its statements from the first use on. */
function placeOf(
  script: Script,
  fn: t.Function,
  input: t.Identifier,
): { site: t.Node; statements: readonly t.Statement[] } | undefined {
  const binding = script.binding(input);
  const uses = binding ? script.references(binding) : [];
  const [first] = uses;
  if (!binding || !first) return undefined;
  const site = [first, ...script.ancestors(first)].find(
    (it) =>
      it === fn.body ||
      (it.type === "BlockStatement" &&
        script.enclosingFunction(it) === fn &&
        uses.every((use) => encloses(it, use))),
  );
  if (site?.type !== "BlockStatement")
    return site && binding.constant ? { site, statements: bodyOf(fn) } : undefined;
  const writes = [input, ...binding.writes];
  const start = site.body.findIndex(
    (it) =>
      uses.some((use) => encloses(it, use)) &&
      writes.every((write) => rangeOf(write).end <= rangeOf(it).start),
  );
  const isSettled = writes.slice(1).every((it) => script.enclosingFunction(it) === fn);
  return start !== -1 && isSettled ? { site, statements: site.body.slice(start) } : undefined;
}

/** `User.load` for a method, and the plain name of any other function. */
export function nameOfHost({ script, fn, input }: Host): string {
  const named = [fn, ...script.ancestors(fn)]
    .filter(isFunction)
    .map((it) => nameOfFunction(script, it))
    .find(Boolean);
  const own = typeof named === "string" ? named : (named?.name ?? input.name);
  const owner = script.ancestors(fn)[1];
  return fn.type === "ClassMethod" && owner?.type === "ClassDeclaration" && owner.id
    ? `${owner.id.name}.${own}`
    : own;
}
