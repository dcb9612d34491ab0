import { codecSignature } from "../../../src/derive/rescript/group.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import type { Meaning } from "../../../src/languages/rescript/names.ts";
import type { LetBinding, Node, TypeDeclaration } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Direction } from "../../../src/model/model.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { functionName, splitName } from "../functions.ts";
import { annotationOf, attributesIn, isInSignature, type Annotation } from "./annotations.ts";
import { Codecs } from "./codecs.ts";
import { directionOf, namesOf } from "./function-names.ts";
import type { PpxProject } from "./ppx-project.ts";
import { keep, type Coder, type Subject } from "./subject.ts";
import { wrapperSignature } from "./wrappers.ts";

/** A type in a signature that has functions: by an annotation, or written out beside it. */
export interface Entry extends Site<TypeDeclaration> {
  readonly annotation: Annotation | undefined;
  readonly written: ReadonlyMap<Direction, LetBinding>;
  readonly directions: readonly Direction[];
  /** What implements it, if the signature gets a codec. Otherwise it goes on listing functions. */
  readonly carriers: readonly Subject[];
}

/** Decides which signatures get a codec, and keeps the functions that the others ask for. */
export function planSignatures(ppx: PpxProject): { entries: Entry[]; codecs: Codecs } {
  const written = new Map<Node, Map<Direction, LetBinding>>();
  for (const site of ppx.all("letBinding")) {
    const { pattern, value } = site.node;
    if (value || !is(pattern, "variablePattern") || !directionOf(pattern.name.text)) continue;
    const named = splitName(pattern.name.text);
    const type = named && typeBeside(site.node, named.type);
    if (type)
      written.set(type, new Map([...(written.get(type) ?? []), [named.direction, site.node]]));
    else keepAll(ppx, implementersOf(ppx, site, pattern.name.text));
  }
  const entries = ppx
    .all("typeDeclaration")
    .filter(({ file, node }) => isInSignature(file, node))
    .flatMap((site) => planEntry(ppx, site, written.get(site.node) ?? new Map()) ?? []);
  return withReachableCodecs(ppx, entries);
}

/** A signature cannot list a codec that another signature, further in, hides. */
function withReachableCodecs(
  ppx: PpxProject,
  entries: Entry[],
): { entries: Entry[]; codecs: Codecs } {
  const carried = entries.flatMap(({ node, carriers: [first] }) =>
    first ? [[node, first.name] as const] : [],
  );
  const codecs = new Codecs(ppx, new Map(carried));
  const hidden = entries.filter((it) => {
    const [first] = it.carriers;
    return first && implementersOf(ppx, it, first.name, codecs.names).includes(undefined);
  });
  if (hidden.length === 0) return { entries, codecs };
  for (const { carriers, directions } of hidden)
    for (const subject of carriers)
      for (const direction of directions) keep({ subject, direction }, "a signature asks for it");
  const rest = entries.map((it) => (hidden.includes(it) ? { ...it, carriers: [] } : it));
  return withReachableCodecs(ppx, rest);
}

/** The type that `let t_decode: ...` is about, if the same signature declares it. */
function typeBeside(binding: LetBinding, name: string): TypeDeclaration | undefined {
  const owner = binding.parent?.parent;
  const mentions = findAll(binding, "typeReference").some((it) => it.path.name.text === name);
  if (!is(owner, "file", "signature") || !mentions) return undefined;
  const declarations = owner.items.flatMap((item) =>
    item.kind === "types" ? item.declarations : [],
  );
  return declarations.find((it) => it.name.text === name && it.parameters.length === 0);
}

function planEntry(
  ppx: PpxProject,
  site: Site<TypeDeclaration>,
  written: ReadonlyMap<Direction, LetBinding>,
): Entry | undefined {
  const { file, node } = site;
  const annotation = annotationOf(node);
  const directions = [...new Set([...(annotation?.directions ?? []), ...written.keys()])];
  const meanings = directions.map((it) =>
    implementersOf(ppx, site, functionName(node.name.text, it)),
  );
  const coders = meanings.map((all) =>
    all.map((it) => (it?.kind === "definition" ? ppx.coderOf(it) : undefined)),
  );
  const subjects = coders[0]?.flatMap((coder) => coder?.subject ?? []) ?? [];
  if (!annotation && subjects.length === 0) return void keepAll(ppx, meanings.flat());

  const isStuck = coders.flat().some((coder) => coder && !coder.subject.model);
  const isFree = !isStuck && ppx.mayChange(site);
  const carries =
    isFree &&
    coders.every(
      (all) =>
        all.length === subjects.length && all.every((it, index) => it?.subject === subjects[index]),
    ) &&
    subjects.every((it) => it.name === subjects[0]?.name);
  if (!carries) keepAll(ppx, meanings.flat());
  for (const coder of coders.flat()) coder?.subject.declared.add(coder.direction);
  if (isFree)
    return { ...site, annotation, written, directions, carriers: carries ? subjects : [] };
  if (!annotation) return undefined;
  const name = `\`${node.name.text}\``;
  ppx.pins.add(file.path, annotation.family, { cause: `${name} in ${file.path} still needs it` });
  if (isStuck) {
    const rule = ppx.pins.pinOf(file, annotation.family)?.isReported
      ? "waits-for-ppx"
      : "ppx-in-use";
    ppx.observe(site, rule, `${name} keeps its annotation, as its implementation does.`);
  }
  return undefined;
}

function keepAll(ppx: PpxProject, meanings: readonly (Meaning | undefined)[]): void {
  for (const coder of meanings.flatMap((it) => ppx.coderOf(it) ?? [])) {
    coder.subject.declared.add(coder.direction);
    keep(coder, "a signature asks for it");
  }
}

/** What gives a signature's value, in each module that has the signature. Undefined where unseen. */
function implementersOf(
  ppx: PpxProject,
  { file, node }: Site,
  name: string,
  names = ppx.names,
): (Meaning | undefined)[] {
  const owner = node.parent?.parent?.parent;
  if (!is(owner, "moduleTypeDeclaration")) {
    const { start, end, attributes, parent } = node;
    const text = { text: name, start, end };
    const declarer = {
      kind: "variablePattern",
      name: text,
      start,
      end,
      attributes,
      parent,
    } as const;
    return [names.implementationOf(file, declarer, "value")];
  }
  const moduleType = names.definitionAt(file, owner, "moduleType");
  const uses = moduleType ? names.usesOf(moduleType) : [];
  // An interface file has to repeat the module type word for word.
  const isRepeated = file.path.endsWith("i") || ppx.project.file(`${file.path}i`) !== undefined;
  const found = uses.map(({ file: there, node: use }) => {
    const { parent } = use;
    const module = is(parent, "moduleBinding")
      ? parent.value
      : is(parent, "moduleConstraint")
        ? parent.module
        : undefined;
    return module && names.memberOf(there, module, "value", name);
  });
  return isRepeated ? [...found, undefined] : found;
}

/** A signature lists one set of names for all its modules, so they all keep the same wrappers. */
export function alignWrappers(entries: readonly Entry[]): void {
  const missing = (): Coder[] =>
    entries.flatMap(({ carriers, directions }) =>
      directions
        .filter((direction) => carriers.some((it) => it.kept.has(direction)))
        .flatMap((direction) => carriers.map((subject) => ({ subject, direction })))
        .filter(({ subject, direction }) => !subject.kept.has(direction)),
    );
  for (let coders = missing(); coders.length > 0; coders = missing()) {
    for (const coder of coders) keep(coder, "a signature asks for it");
  }
}

export function writeSignature(w: Rewriter, ppx: PpxProject, entry: Entry): void {
  const { file, node, annotation, written, directions, carriers } = entry;
  const [carrier] = carriers;
  if (!annotation && !carrier) return;
  const stays = (direction: Direction): boolean => !carrier || carrier.kept.has(direction);
  for (const attribute of attributesIn(node)) w.removeAttribute(attribute);
  for (const [direction, binding] of written) if (!stays(direction)) w.remove(binding);
  const ways = { decode: directions.includes("decode"), encode: directions.includes("encode") };
  const lines = carrier ? [codecSignature(node, carrier.name, ways)] : [];
  for (const it of annotation?.directions ?? []) {
    if (!annotation || !stays(it) || written.has(it)) continue;
    for (const name of namesOf(ppx.release(file, annotation.family), node.name.text, it))
      lines.push(wrapperSignature(w, ppx, { node, ...annotation }, it, name));
  }
  w.addAfter(node.parent ?? node, Code.join(Code.newline, lines));
  const what = carrier ? `\`${carrier.name}\`` : "its functions by name";
  w.note(node, "use", `The signature of \`${node.name.text}\` lists ${what}.`);
}
