import { core } from "../../../src/languages/rescript/application.ts";
import { effectsOfStandard } from "../../../src/languages/rescript/effects.ts";
import { changesState, neverReturns } from "../../../src/languages/rescript/evaluation.ts";
import { presumed, type Meaning } from "../../../src/languages/rescript/names.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { standardPath } from "../../../src/languages/rescript/standard-calls.ts";
import type { Node, TypeReference } from "../../../src/languages/rescript/syntax.ts";
import {
  ancestorsOf,
  attributeOf,
  findAll,
  is,
  pathText,
  walk,
} from "../../../src/languages/rescript/tree.ts";
import type { Effect } from "../effects.ts";
import { functionName } from "../functions.ts";
import type { Release } from "../releases.ts";
import { isOption } from "./annotations.ts";
import type { PpxProject } from "./ppx-project.ts";
import type { Subject } from "./subject.ts";

const codecModules = ["Decco", "Spice", "Recodec"];
const raisesOnFailure = new Set(
  ["decodeOrThrow", "parseOrThrow", "getOrThrow"].map((it) => `Recodec.${it}`),
);

/** The effects of the decoders that the PPX may call after one has failed. */
export function effectsCutShort(ppx: PpxProject, subject: Subject, release: Release): Effect[] {
  if (!subject.directions.includes("decode")) return [];
  const { file, node } = subject;
  const finder = new EffectFinder(ppx, subject);
  for (const type of findAll(node, "typeReference")) {
    if (mayFollowFailure(type, release)) finder.inType({ file, node: type });
  }
  return finder.effects;
}

function mayFollowFailure(type: Node, release: Release): boolean {
  return [type, ...ancestorsOf(type)].some((node) => {
    const { parent } = node;
    if (is(parent, "typeReference")) return !isOption(parent);
    if (is(parent, "tupleType")) return parent.items[0] !== node;
    if (is(parent, "constructorDeclaration", "tagDeclaration")) return parent.args[0] !== node;
    return is(parent, "recordType") && release.readsAllFields && parent.fields[0] !== node;
  });
}

class EffectFinder {
  readonly effects: Effect[] = [];
  readonly #ppx: PpxProject;
  readonly #subject: Subject;
  readonly #seen = new Set<Node>();

  constructor(ppx: PpxProject, subject: Subject) {
    this.#ppx = ppx;
    this.#subject = subject;
  }

  /** In the decoder that the PPX calls for a type, apart from those of its arguments. */
  inType({ file, node }: Site<TypeReference>): void {
    const { names } = this.#ppx;
    const [custom] = attributeOf(node, `${this.#subject.family}.codec`)?.payload ?? [];
    if (custom) {
      const name = is(custom, "identifier") ? pathText(custom.path) : "its `.codec`";
      return this.#inCode({ file, node: custom }, is(custom, "identifier") ? `\`${name}\`` : name);
    }
    // The functions of a `type rec` are not in scope inside it, but its types are.
    const declaration = presumed(names.resolve(file, node));
    const isMate =
      declaration?.kind === "definition" &&
      ancestorsOf(node).some((it) => it === declaration.node.parent);
    if (isMate) return this.#inDeclaration(declaration);
    const name = functionName(pathText(node.path), "decode");
    const meaning = names.lookup(file, node, "value", name);
    if (presumed(meaning)?.kind !== "foreign") this.#inValue(meaning, `\`${name}\``);
  }

  #inDeclaration({ file, node }: Site): void {
    if (this.#seen.has(node)) return;
    this.#seen.add(node);
    for (const type of findAll(node, "typeReference")) this.inType({ file, node: type });
  }

  #inValue(meaning: Meaning, name: string): void {
    const found = presumed(meaning);
    if (found?.kind === "definition" && found.node.kind !== "external") {
      if (found.node.kind === "typeDeclaration") return this.#inDeclaration(found);
      const binding = ancestorsOf(found.node).find((it) => !it.kind.endsWith("Pattern"));
      const value = is(binding, "letBinding") && binding.value;
      if (value) this.#inCode({ file: found.file, node: value }, name);
      return;
    }
    const path = found?.kind === "foreign" ? standardPath(found) : "";
    const effects = effectsOfStandard(path);
    const isOfCodecs =
      codecModules.includes(path.split(".")[0] ?? "") && !raisesOnFailure.has(path);
    if (effects === "logs" || (effects === "unknown" && !isOfCodecs))
      this.effects.push({ name, isCertain: effects === "logs" });
  }

  #inCode({ file, node }: Site, name: string): void {
    if (this.#seen.has(node)) return;
    this.#seen.add(node);
    const { names } = this.#ppx;
    const pair = is(node, "parenthesized", "block") ? core(node) : node;
    const decoder = is(pair, "tuple") && pair.items.length === 2 ? pair.items[1] : undefined;
    walk(decoder ?? node, (part) => {
      const raises = is(part, "unary", "call", "pipe") && neverReturns(names, file, part);
      if (changesState(part) || raises) this.effects.push({ name, isCertain: true });
      else if (part.kind === "extension") this.effects.push({ name, isCertain: false });
      else if (part.kind === "identifier") this.#inValue(names.resolve(file, part), name);
    });
  }
}
