import { decoding, encoding } from "../../src/derive/calls.ts";
import { storedFormat } from "../../src/derive/format.ts";
import { castAt, type Cast } from "../../src/derive/layouts/casts.ts";
import { Inference } from "../../src/derive/layouts/inference.ts";
import type { KnownType } from "../../src/derive/layouts/known.ts";
import { orThrow } from "../../src/derive/layouts/reads.ts";
import { ReScriptSites } from "../../src/derive/layouts/sites.ts";
import {
  applicationAround,
  applicationOf,
  core,
  isPlaceholder,
} from "../../src/languages/rescript/application.ts";
import { enclosed } from "../../src/languages/rescript/brackets.ts";
import { isBehindSignature } from "../../src/languages/rescript/exposure.ts";
import { presumed, type Definition, type Names } from "../../src/languages/rescript/names.ts";
import { parseReScript } from "../../src/languages/rescript/parse.ts";
import type { Expression, Identifier } from "../../src/languages/rescript/syntax.ts";
import { enclosing, findAll, isPunned } from "../../src/languages/rescript/tree.ts";
import { Code } from "../../src/model/code.ts";
import type { Project, SourceFile } from "../../src/project/project.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import {
  accesses,
  legacyFunctions,
  mentions,
  unusedAliasMessage,
  type Direction,
} from "./legacy.ts";

interface Reference {
  readonly file: SourceFile;
  readonly node: Identifier;
  readonly direction: Direction;
  /** The project's alias or wrapper that it names, which works on once that is rewritten. */
  readonly wrapper: Definition | undefined;
}

export function rescriptPass(project: Project, context: PassContext): Plan {
  const files = project.search("rescript", mentions);
  if (!files.some((it) => it.editable)) return emptyPlan;
  const sites = new ReScriptSites(project, storedFormat);
  const direct = files.flatMap((file) =>
    findAll(parseReScript(file), "identifier").flatMap((node): Reference[] => {
      const direction = directionOf(sites.names, file, node);
      return direction ? [{ file, node, direction, wrapper: undefined }] : [];
    }),
  );
  const mayRewrite = ({ file, node }: Reference): boolean =>
    file.editable && !context.ignored(file, node.start);
  const wrappers = new Map<Reference, Definition>();
  // It grows as it goes: a wrapper may be wrapped in its turn.
  const references = [...direct];
  for (const reference of references) {
    const wrapper = wrapperAround(sites.names, reference);
    if (!wrapper) continue;
    wrappers.set(reference, wrapper);
    for (const { file, node, certain } of sites.names.usesOf(wrapper)) {
      if (certain && node.kind === "identifier")
        references.push({ ...reference, file, node, wrapper });
    }
  }
  for (const reference of references.toReversed().filter(mayRewrite)) {
    const wrapper = wrappers.get(reference);
    if (wrapper && isPrivate(project, wrapper) && sites.lostItsUses(wrapper))
      removeWrapper(sites, reference, wrapper);
    else rewrite(sites, reference);
  }
  const replaced = { read: "Js.Json.deserializeUnsafe", write: "Js.Json.serializeExn" };
  return { ...emptyPlan, ...sites.finish(replaced) };
}

function directionOf(names: Names, file: SourceFile, node: Identifier): Direction | undefined {
  if (!legacyFunctions.has(node.path.name.text)) return undefined;
  const meaning = presumed(names.resolve(file, node));
  const [, name = ""] =
    (meaning?.kind === "foreign" && /(?:^|\.)Js\.Json\.(\w+)$/.exec(meaning.path)) || [];
  return legacyFunctions.get(name);
}

/** `let load = deserializeUnsafe`, or a function that only hands its argument on and states no type. */
function wrapperAround(names: Names, { file, node, direction }: Reference): Definition | undefined {
  const binding = enclosing(node, "letBinding");
  if (!binding?.value || binding.parent?.kind !== "let" || binding.parent.recursive)
    return undefined;
  const value = core(binding.value);
  const inference = new Inference(names, file);
  if (value === node) {
    const stated = inference.statedOf(node);
    if (direction === "read" ? stated?.result : stated?.parameters[0]) return undefined;
  } else {
    if (value.kind !== "function" || value.async || value.parameters.length !== 1) return undefined;
    const [parameter] = value.parameters;
    const { callee, args } = applicationOf(value.body);
    const [operand] = args.map((it) => core(it.value));
    if (callee !== node || args.length !== 1 || operand?.kind !== "identifier" || parameter?.label)
      return undefined;
    const meaning = names.resolve(file, operand);
    if (meaning.kind !== "definition" || enclosing(meaning.node, "parameter") !== parameter)
      return undefined;
    if (direction === "read" ? inference.expectedOf(value.body) : inference.typeOf(operand))
      return undefined;
  }
  return names.definitionAt(file, binding, "value");
}

/** One that the compiler would warn of if it were left with no use. */
function isPrivate(project: Project, { file, node }: Definition): boolean {
  return enclosing(node, "let")?.bindings.length === 1 && isBehindSignature(project, file, node);
}

function removeWrapper(
  sites: ReScriptSites,
  { file, node, direction, wrapper }: Reference,
  own: Definition,
): void {
  sites.buffers.of(file).remove(enclosing(own.node, "let") ?? own.node);
  sites.retire(file, node);
  if (!wrapper) sites.removed(file, node, unusedAliasMessage(own.name.text, direction));
}

function rewrite(sites: ReScriptSites, reference: Reference): void {
  const { file, node, direction, wrapper } = reference;
  const access = accesses[direction];
  const whole = applicationAround(node);
  const { args } = applicationOf(whole);
  const [operand] = args;
  const isDoubtful = sites.names.resolve(file, node).kind === "unknown";
  if (isDoubtful || isPunned(node) || args.length > 1 || operand?.label !== undefined) {
    const fault = isDoubtful
      ? "may come from a module that is opened here"
      : "is used in a way that is not rewritten";
    const message = `${access.subject} ${fault}. Call it by its full name, and run again.`;
    if (!wrapper) sites.report(file, node, access, { rule: "unknown-use", message });
    return;
  }
  const buffer = sites.buffers.of(file);
  const derive = (known: KnownType | undefined) => {
    const derived = wrapper && !known ? undefined : sites.codecs.derive({ file, node }, known);
    if (!derived || (wrapper && !("rule" in derived) && derived.type === undefined))
      return undefined;
    sites.report(file, node, access, derived);
    if ("rule" in derived) return undefined;
    sites.retire(file, node);
    return derived;
  };
  const inference = new Inference(sites.names, file);
  if (!operand || isPlaceholder(operand)) {
    const stated = inference.statedOf(whole) ?? inference.mappedBy(whole);
    const derived = derive(direction === "read" ? stated?.result : stated?.parameters[0]);
    if (!derived) return;
    const fn =
      direction === "read"
        ? Code.fn(["text"], orThrow(decoding(derived, "text")))
        : Code.fn(["value"], encoding(derived, "value", orThrow));
    buffer.rewriteAround(whole, [], enclosed(whole, fn));
  } else if (direction === "read") {
    const chain = sites.castChainOf(file, whole);
    const derived = derive(chain.known);
    if (derived) sites.rewriteRead(file, whole, operand.value, chain, derived);
  } else {
    const casts = castsUnder(sites.names, file, operand.value);
    const last = casts.at(-1);
    const derived = derive(last?.from ?? inference.typeOf(last?.operand ?? operand.value));
    if (!derived) return;
    const goes = last !== undefined && derived.type !== undefined;
    if (goes) for (const { callee } of casts) sites.retire(file, callee);
    const value = goes ? last.operand : operand.value;
    const code = encoding(derived, Code.source(value), (result) => orThrow(result, whole));
    buffer.rewriteAround(whole, [value], code);
  }
}

/** The casts that hide a value's type on its way in, from the outside, as far as one that states it. */
function castsUnder(names: Names, file: SourceFile, value: Expression): Cast[] {
  const cast = findAll(value, "open").length === 0 ? castAt(names, file, value) : undefined;
  if (!cast || cast.to) return [];
  return cast.from ? [cast] : [cast, ...castsUnder(names, file, cast.operand)];
}
