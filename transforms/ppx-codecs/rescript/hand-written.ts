import { Group } from "../../../src/derive/rescript/group.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { core } from "../../../src/languages/rescript/application.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Expression, Let, LetBinding } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, is } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import { hole } from "../../../src/plan/rescript/rewriter.ts";
import { directions, functionName } from "../functions.ts";
import { annotationOf } from "./annotations.ts";
import { declareCodecs } from "./definitions.ts";
import { enumModel, readEnum, type Enum } from "./enum-codec.ts";
import { libraryPath, type LibraryUse } from "./library.ts";
import type { PpxProject } from "./ppx-project.ts";
import type { Subject } from "./subject.ts";

/** Finds the string enums that have a hand-written `t_encode` and `t_decode`, and makes them subjects. */
export function adoptEnums(ppx: PpxProject, uses: readonly LibraryUse[]): Subject[] {
  return ppx.all("typeDeclaration").flatMap((site) => {
    const { file, node } = site;
    const owner = node.parent?.parent;
    if (annotationOf(node) || node.parameters.length > 0 || !is(owner, "file", "structure"))
      return [];
    const lets = owner.items.filter(
      (item): item is Let => item.kind === "let" && item.start > node.start,
    );
    const [encoders = [], decoders = []] = directions.map((direction) =>
      lets.filter((item) => nameOf(item.bindings[0]) === functionName(node.name.text, direction)),
    );
    const [[encoder], [decoder]] = [encoders, decoders];
    if (!encoder || !decoder || encoders.length + decoders.length > 2) return [];
    const family = [...ppx.subjects, ...uses].find((it) => it.file === file)?.family;
    const found =
      family &&
      readEnum(
        ppx,
        { file, node: encoder.bindings[0]?.value },
        { file, node: decoder.bindings[0]?.value },
      );
    if (
      !found ||
      !ppx.mayChange({ file, node: encoder }) ||
      !ppx.mayChange({ file, node: decoder })
    )
      return [];
    reportGaps(ppx, { file, node: decoder }, node.name.text, found);
    const handWritten = [encoder, decoder].toSorted((a, b) => a.start - b.start);
    const type = ppx.names.definitionAt(file, node, "type");
    if (type && ppx.names.isInFixedModule(type)) return [];
    const isPlain = handWritten.every((item) => isRemovable(ppx, { file, node: item }));
    const model =
      isPlain && handWritten[0] && enumModel(ppx, found, { file, node: handWritten[0] }, node);
    if (!model) return [];
    const subject = ppx.add(site, { family, directions }, handWritten);
    subject.model = model;
    for (const other of handWritten.slice(1)) ppx.removed.add(other);
    return [subject];
  });
}

export function writeEnum(ppx: PpxProject, subject: Subject): void {
  const [first] = subject.handWritten;
  const code = declareCodecs(ppx, new Group(sourceOf(subject.file)), [subject]);
  if (first) ppx.rewritten.set(first, hole(first, code));
}

/**
 * Makes a codec of each `let x = (encoder, decoder)` that only `.codec` attributes use. It keeps its
 * name, as ReScript lets no unseen user take a codec for a pair.
 */
export function convertPairs(ppx: PpxProject, payloads: readonly Site<Expression>[]): void {
  const { names, exposure } = ppx;
  const pairs = new Set<Definition>();
  for (const { file, node } of payloads) {
    const meaning = names.resolve(file, node);
    if (meaning.kind === "definition") pairs.add(meaning);
    else enumOf(ppx, { file, node }, "This codec");
  }
  const isPrivate = (definition: Definition, users: readonly Site[]): boolean =>
    exposure.unseenUse(definition) === undefined &&
    names
      .usesOf(definition)
      .every((use) => use.certain && users.some((it) => it.node === use.node));

  for (const pair of pairs) {
    const { file } = pair;
    const binding = pair.node.parent;
    const value = is(binding, "letBinding") && binding.value ? core(binding.value) : undefined;
    if (!is(binding, "letBinding") || !is(value, "tuple")) continue;
    const site = { file, node: binding };
    const found = enumOf(ppx, { file, node: value }, `\`${pair.name.text}\``);
    const type = binding.type;
    const [subject] =
      is(type, "typeReference") && libraryPath(ppx, { file, node: type }) === "codec"
        ? type.args
        : [];
    // Functions that are written in place may rely on the annotation for their labels.
    const needsType = type && (!subject || value.items.some((it) => it.kind !== "identifier"));
    if (needsType || !isPrivate(pair, payloads) || !ppx.mayChange(site)) continue;

    const functions = value.items
      .map((node) => ({ file, node }))
      .flatMap((use) => {
        const definition = names.resolve(file, use.node);
        if (definition.kind !== "definition" || definition.file !== file) return [];
        const item = enclosing(definition.node, "let");
        return item && isPrivate(definition, [use]) && isRemovable(ppx, { file, node: item })
          ? [item]
          : [];
      });
    const declared = subject && names.resolve(file, subject);
    const model =
      found &&
      functions.length === 2 &&
      enumModel(ppx, found, site, declared?.kind === "definition" ? declared.node : undefined);
    const annotation =
      model && subject ? [": ", Code.runtime("t"), "<", Code.source(subject), ", _, _>"] : "";
    const codec = model ? Code.codec(model) : Code.runtime("fromPair", [Code.source(value)]);
    const range = { start: binding.pattern.start, end: binding.end };
    ppx.rewritten.set(
      binding,
      hole(range, [Code.source(binding.pattern), annotation, " = ", codec]),
    );
    if (model) for (const item of functions) ppx.removed.add(item);
    ppx.convertedPairs.set(pair, model ? { model } : {});
    ppx.observe(
      site,
      "definition",
      `\`${pair.name.text}\` becomes a codec.`,
      model ? "codec" : "reader",
    );
  }
}

function enumOf(ppx: PpxProject, site: Site<Expression>, name: string): Enum | undefined {
  const { file, node } = site;
  const [encoder, decoder] = (is(node, "tuple") ? node.items : []).map((item): Site<Expression> => {
    const named = ppx.names.bindingOf(file, item);
    return named?.binding.value
      ? { file: named.file, node: named.binding.value }
      : { file, node: item };
  });
  const found = encoder && decoder && readEnum(ppx, encoder, decoder);
  if (found) reportGaps(ppx, site, name, found);
  return found;
}

function reportGaps(ppx: PpxProject, site: Site, name: string, { gaps }: Enum): void {
  const subject = /^\w+$/.test(name) ? `\`${name}\`` : name;
  if (gaps.length > 0)
    ppx.observe(site, "round-trip", `${subject} does not round-trip: ${gaps.join("; ")}.`);
}

/** Whether a `let` can go without taking a comment, an attribute or another binding with it. */
function isRemovable(ppx: PpxProject, { file, node }: Site<Let>): boolean {
  const source = sourceOf(file);
  const whole = { start: source.startWithComments(node), end: node.end };
  const [only, other] = node.bindings;
  return !other && only?.attributes.length === 0 && source.commentsIn(whole).length === 0;
}

function nameOf(binding: LetBinding | undefined): string | undefined {
  return is(binding?.pattern, "variablePattern") ? binding.pattern.name.text : undefined;
}
