import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Group } from "../../../src/derive/rescript/group.ts";
import { emit } from "../../../src/emit/rescript/code.ts";
import { identifier, literal } from "../../../src/languages/rescript/compose.ts";
import { ancestorsOf, is } from "../../../src/languages/rescript/tree.ts";
import type { Migration } from "../../../src/transform/transform.ts";
import { stopsEarlyMessage } from "../effects.ts";
import { functionName } from "../functions.ts";
import { annotationOf, attributesIn, isKnown } from "./annotations.ts";
import { modulePathOf } from "./codecs.ts";
import type { Derived } from "./derivation.ts";
import { isEnclosed } from "./exposure.ts";
import { codersOf, type Subject } from "./subject.ts";
import type { Survey } from "./survey.ts";
import { printWrapper } from "./wrappers.ts";

const { hardline } = builders;

/** Takes the annotations off a group of types, and puts their codecs below it. */
export function writeDerived(survey: Survey, { item, group, subjects }: Derived): void {
  const buffer = survey.buffer(item.file);
  buffer.addAfter(item.node, () => printCodecs(survey, group, subjects));
}

export function printCodecs(survey: Survey, group: Group, subjects: readonly Subject[]): Doc {
  const members = subjects.flatMap(({ file, node, name, model, declared }) => {
    const body = node.equation ?? node.type;
    // The compiler would warn of a hidden alias that only the PPX's functions had used.
    const isHiddenAlias =
      is(body, "typeReference", "tupleType") &&
      declared.size === 0 &&
      isEnclosed(survey.project, file, node);
    const annotated = isHiddenAlias || (is(body, "typeReference") && body.attributes.length > 0);
    return model ? [{ declaration: node, name, model, annotated }] : [];
  });
  const wrappers = subjects.flatMap((subject) =>
    codersOf(subject)
      .filter(({ direction }) => subject.kept.has(direction))
      .map((coder) => {
        const isHidden =
          isEnclosed(survey.project, subject.file, subject.node) &&
          !subject.declared.has(coder.direction);
        // It may be kept for a signature that turns out to want only the other one.
        const suppression = '@warning("-32") ';
        const [name = "", ...aliases] = survey.namesOf(coder).map(identifier);
        const mark = isEnclosed(survey.project, subject.file, subject.node) ? suppression : "";
        return [
          [hardline, isHidden ? suppression : "", printWrapper(survey, coder)],
          aliases.map((alias) => [hardline, `${mark}let ${alias} = ${name}`]),
        ];
      }),
  );
  const [first] = subjects;
  return first ? [emit(group.define(members), survey.buffer(first.file)), wrappers] : "";
}

/** The compiler warns of an unused value, where it did not of the PPX's, unless its name starts so. */
export function markIfUnused(survey: Survey, subject: Subject): void {
  const isReached = subject.isUsed || subject.kept.size > 0 || subject.declared.size > 0;
  if (!isReached && isEnclosed(survey.project, subject.file, subject.node))
    subject.name = `_${subject.name}`;
}

export function report(survey: Survey, subject: Subject): void {
  const { node, name, model, directions, kept } = subject;
  const type = node.name.text;
  const [first] = subject.handWritten;
  const site = first ? { file: subject.file, node: first } : subject;
  const form = directions.includes("encode") ? "codec" : "decoder";
  survey.observe(
    site,
    "definition",
    `\`${type}\` gets the ${directions.length > 1 ? "codec" : `${directions[0]}r`} \`${name}\`.`,
    form,
  );
  const [reason] = kept.values();
  if (reason !== undefined) {
    const names = directions
      .filter((it) => kept.has(it))
      .map((it) => `\`${functionName(type, it)}\``);
    const stay = names.length > 1 ? "stay as wrappers" : "stays as a wrapper";
    survey.observe(site, "kept-wrapper", `${names.join(" and ")} ${stay}: ${reason}.`);
  }
  if (subject.cutShort.size > 0)
    survey.observe(site, "stops-early", stopsEarlyMessage([...subject.cutShort]));
  const tags = model?.kind === "variant" && !first ? model.cases.map((it) => it.tag) : [];
  const repeated = tags.find((tag, index) => tags.indexOf(tag) !== index);
  if (repeated !== undefined) {
    survey.observe(
      site,
      "round-trip",
      `Two cases of \`${type}\` are written as ${literal(repeated)}, which is read as the first.`,
    );
  }
}

export function migrationsOf(subject: Subject): Migration[] {
  const { file, node, name, model, directions, handWritten } = subject;
  const isReachable = ancestorsOf(node).every((it) =>
    is(it, "types", "structure", "moduleBinding", "modules", "file"),
  );
  if (!model || !isReachable) return [];
  const pathOf = (last: string): string => [...modulePathOf(node), last].join(".");
  return directions.map((direction) => ({
    file: file.path,
    offset: node.start,
    direction,
    before: pathOf(functionName(node.name.text, direction)),
    after: pathOf(name),
    failure: "result",
    isDerived: handWritten.length === 0,
    parameters: node.parameters.length,
    model,
  }));
}

/** An attribute outside every annotated type does nothing: it goes, unless its name is a surprise. */
export function removeStrays(survey: Survey): void {
  for (const { file, node: root } of survey.all("file")) {
    for (const node of attributesIn(root)) {
      if (
        ancestorsOf(node).some((above) => above.kind === "typeDeclaration" && annotationOf(above))
      )
        continue;
      const site = { file, node };
      const name = `\`@${node.name.text}\``;
      if (!survey.mayChange(site)) continue;
      if (isKnown(node)) {
        survey.buffer(file).removeAttribute(node);
        survey.observe(
          site,
          "use",
          `${name} goes: it is on no annotated type, so it does nothing.`,
        );
      } else survey.observe(site, "no-codec", `${name} is not an attribute that the PPX knows.`);
    }
  }
}
