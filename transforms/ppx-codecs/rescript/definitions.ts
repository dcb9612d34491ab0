import type { Group } from "../../../src/derive/rescript/group.ts";
import { isBehindSignature } from "../../../src/languages/rescript/exposure.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { identifier } from "../../../src/languages/rescript/spelling.ts";
import type { Attribute, Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is, qualifiedName } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import { finding, keptWrapper } from "../../../src/plan/findings.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import type { Migration } from "../../../src/transform/transform.ts";
import { stopsEarlyMessage } from "../effects.ts";
import { functionName } from "../functions.ts";
import { annotationOf, attributesIn, familyOf, isKnown } from "./annotations.ts";
import type { Derived } from "./derivation.ts";
import type { PpxProject } from "./ppx-project.ts";
import { codersOf, type Subject } from "./subject.ts";
import { wrapperOf } from "./wrappers.ts";

/** Takes the annotations off a group of types, and puts their codecs below it. */
export function writeDerived(
  w: Rewriter,
  ppx: PpxProject,
  { item, group, subjects }: Derived,
): void {
  for (const it of subjects.flatMap(({ node }) => attributesIn(node))) w.removeAttribute(it);
  w.addAfter(item.node, declareCodecs(ppx, group, subjects));
}

/** The codecs of some types, and the wrappers that they need. */
export function declareCodecs(ppx: PpxProject, group: Group, subjects: readonly Subject[]): Code {
  const members = subjects.flatMap(({ file, node, name, model, declared }) => {
    const body = node.equation ?? node.type;
    // The compiler would warn of a hidden alias that only the PPX's functions had used.
    const isHiddenAlias =
      is(body, "typeReference", "tupleType") &&
      declared.size === 0 &&
      isBehindSignature(ppx.project, file, node);
    const annotated = isHiddenAlias || (is(body, "typeReference") && body.attributes.length > 0);
    return model ? [{ declaration: node, name, model, annotated }] : [];
  });
  const wrappers = subjects.flatMap((subject) =>
    codersOf(subject)
      .filter(({ direction }) => subject.kept.has(direction))
      .map((coder) => {
        const isHidden =
          isBehindSignature(ppx.project, subject.file, subject.node) &&
          !subject.declared.has(coder.direction);
        // It may be kept for a signature that turns out to want only the other one.
        const suppression = '@warning("-32") ';
        const [name = "", ...aliases] = ppx.namesOf(coder).map(identifier);
        const mark = isBehindSignature(ppx.project, subject.file, subject.node) ? suppression : "";
        return [
          [Code.newline, isHidden ? suppression : "", wrapperOf(ppx, coder)],
          aliases.map((alias) => [Code.newline, `${mark}let ${alias} = ${name}`]),
        ];
      }),
  );
  return [group.define(members), wrappers];
}

/** The compiler warns of an unused value, where it did not of the PPX's, unless its name starts so. */
export function markIfUnused(ppx: PpxProject, subject: Subject): void {
  const isReached = subject.isUsed || subject.kept.size > 0 || subject.declared.size > 0;
  if (!isReached && isBehindSignature(ppx.project, subject.file, subject.node))
    subject.name = `_${subject.name}`;
}

export function report(w: Rewriter, subject: Subject): void {
  const { node, name, model, directions, kept, handWritten } = subject;
  const type = node.name.text;
  const site = w.site(handWritten[0] ?? node);
  const role = directions.length > 1 ? "codec" : `${directions[0]}r`;
  const form = directions.includes("encode") ? "codec" : "decoder";
  w.report({ ...finding(site, "definition", `\`${type}\` gets the ${role} \`${name}\`.`), form });
  const [reason] = kept.values();
  const [first, second] = directions
    .filter((it) => kept.has(it))
    .map((it) => functionName(type, it));
  if (first && reason) {
    const wrapper = keptWrapper(site, first, name, reason);
    w.report(
      second ? { ...wrapper, message: `${wrapper.message} So does \`${second}\`.` } : wrapper,
    );
  }
  if (subject.cutShort.size > 0)
    w.note(site, "stops-early", stopsEarlyMessage([...subject.cutShort]));
  const tags = model?.kind === "variant" ? model.cases.map((it) => it.tag) : [];
  const repeated = tags.find((tag, index) => tags.indexOf(tag) !== index);
  if (repeated === undefined) return;
  const message = `Two cases of \`${type}\` are written as ${JSON.stringify(repeated)}, which is read as the first.`;
  w.note(site, "round-trip", message);
}

export function migrationsOf(subject: Subject): Migration[] {
  const { file, node, name, model, directions, handWritten } = subject;
  const isReachable = ancestorsOf(node).every((it) =>
    is(it, "types", "structure", "moduleBinding", "modules", "file"),
  );
  if (!model || !isReachable) return [];
  return directions.map((direction) => ({
    file: file.path,
    offset: node.start,
    direction,
    before: qualifiedName(node, functionName(node.name.text, direction)),
    after: qualifiedName(node, name),
    failure: "result",
    isDerived: handWritten.length === 0,
    parameters: node.parameters.length,
    model,
  }));
}

/** An attribute outside every annotated type does nothing: it goes, unless its name is a surprise. */
export function findStrays(ppx: PpxProject): Site<Attribute>[] {
  const isAnnotated = (it: Node): boolean => it.kind === "typeDeclaration" && !!annotationOf(it);
  return ppx.all("attribute").filter((site) => {
    const { node } = site;
    if (!familyOf(node) || ancestorsOf(node).some(isAnnotated) || !ppx.mayChange(site))
      return false;
    const name = `\`@${node.name.text}\``;
    if (isKnown(node))
      ppx.observe(site, "use", `${name} goes: it is on no annotated type, so it does nothing.`);
    else ppx.observe(site, "no-codec", `${name} is not an attribute that the PPX knows.`);
    return isKnown(node);
  });
}
