import { wordPattern, type Definition, type Names } from "../../../src/languages/rescript/names.ts";
import { moduleNameOf } from "../../../src/languages/rescript/names/packages.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { findDecoders, type Decoder } from "./definitions.ts";

const testsJson =
  /\bdecode(String|Number|Boolean|Array|Object)\b|\bclassify\b|\bJSON\.(Decode|Object|String|Number|Array)\b|\bopen!?\s+(JSON|Js\.Json)\b|\|\s*(Some\()?(Js\.Json\.|JSON\.)?(Object|String|Number|Boolean|Array)\(/;
const raises = /\b(getExn|getOrThrow|raise\w*|throw\w*|failwith|invalid_arg|panic|assert)\b/;
/** A function such as `let fail = message => throw(Bad(message))`, and its name. */
const onlyRaises = new RegExp(String.raw`\blet\s+(\w+)\b.*=>[\s{]*(?:\w+\.)*${raises.source}`);

/** The files whose text shows both a test of JSON and a raise. If there is none, nothing is parsed. */
export function seedsOf(project: Project): SourceFile[] {
  const files = project
    .search("rescript", testsJson)
    .filter((it) => it.editable && it.path.endsWith(".res"));
  if (files.every((it) => raises.test(it.text))) return files;
  const failing = project
    .search("rescript", onlyRaises)
    .flatMap(({ text }) => [...text.matchAll(new RegExp(onlyRaises, "g"))].map((it) => it[1]));
  return files.filter(
    ({ text }) => raises.test(text) || failing.some((it) => new RegExp(`\\b${it}\\b`).test(text)),
  );
}

/** In an order in which each comes after those that it uses. */
export function discover(project: Project, names: Names, seeds: readonly SourceFile[]): Decoder[] {
  const known = new Map<Definition, Decoder>();
  const users = seeds
    .map((it) => moduleNameOf(it.path))
    .flatMap((it) => project.search("rescript", wordPattern(it), it));
  const files = new Set([
    ...seeds,
    ...users.filter((it) => it.editable && it.path.endsWith(".res")),
  ]);
  const progress = (): number =>
    known.size + [...known.values()].filter((it) => !it.isIndirect).length;
  for (let before = -1; before !== progress();) {
    before = progress();
    for (const file of files) findDecoders(names, file, known);
    for (const { old, isIndirect } of known.values()) {
      for (const { file } of isIndirect ? [] : names.usesOf(old))
        if (file.editable && file.path.endsWith(".res")) files.add(file);
    }
  }
  const ordered = new Set<Decoder>();
  const visit = (decoder: Decoder, depth: number): void => {
    for (const it of ordered.has(decoder) || depth > known.size
      ? []
      : findAll(decoder.lambda, "identifier")) {
      const meaning = names.resolve(decoder.file, it);
      const used = meaning.kind === "definition" && known.get(meaning);
      if (used && !used.group.recursive) visit(used, depth + 1);
    }
    ordered.add(decoder);
  };
  for (const decoder of known.values()) visit(decoder, 0);
  return [...ordered];
}
