import { deriveDeclaration, deriveType } from "../../../src/derive/rescript/derive.ts";
import { Group } from "../../../src/derive/rescript/group.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { FIXED_MODULE } from "../../../src/languages/rescript/exposure.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Expression, Node, Types } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, pathText } from "../../../src/languages/rescript/tree.ts";
import type { Model } from "../../../src/model/model.ts";
import { functionName } from "../functions.ts";
import { versionFault } from "../releases.ts";
import { checkAttributes, isOption } from "./annotations.ts";
import { PpxDialect } from "./dialect.ts";
import { effectsCutShort } from "./effects.ts";
import type { Link } from "./link.ts";
import type { PpxProject } from "./ppx-project.ts";
import { References } from "./references.ts";
import { keep, type Subject } from "./subject.ts";

/** The annotated types of one `type ... and ...`, all of which got a codec. */
export interface Derived {
  readonly item: Site<Types>;
  readonly group: Group;
  readonly subjects: readonly Subject[];
  readonly links: readonly Link[];
  readonly pairs: readonly Site<Expression>[];
}

/** Gives each annotated type its model, or a finding that says why it stays with the PPX. */
export function deriveAll(ppx: PpxProject): Derived[] {
  return ppx.all("types").flatMap((item) => {
    const subjects = item.node.declarations
      .flatMap((declaration) => ppx.subjectAt(declaration) ?? [])
      .filter((subject) => subject.handWritten.length === 0);
    return (subjects.length > 0 && deriveGroup(ppx, item, subjects)) || [];
  });
}

function deriveGroup(ppx: PpxProject, item: Site<Types>, subjects: Subject[]): Derived | undefined {
  const group = new Group(sourceOf(item.file));
  const used: References[] = [];
  const outcomes = subjects.map((subject) =>
    ppx.mayChange(subject) ? attempt(() => derive(ppx, subject, group, used)) : undefined,
  );
  const culprit = subjects.find((_, index) => !isModel(outcomes[index]));
  subjects.forEach((subject, index) => {
    const outcome = outcomes[index];
    if (!culprit && isModel(outcome)) subject.model = outcome;
    else leave(ppx, subject, outcome, culprit ?? subject);
  });
  if (culprit) return undefined;
  const links = used.flatMap((it) => it.links);
  return { item, group, subjects, links, pairs: used.flatMap((it) => it.pairs) };
}

function isModel(outcome: Model | Unsupported | undefined): outcome is Model {
  return outcome !== undefined && !(outcome instanceof Unsupported);
}

function derive(ppx: PpxProject, subject: Subject, group: Group, used: References[]): Model {
  const { file, node, family } = subject;
  const release = ppx.release(file, family);
  if (!release) throw new Unsupported(versionFault(ppx.project, file.path, family));
  checkAttributes(subject, family);
  const functions = subject.directions.flatMap(
    (it) => ppx.names.generatedBy(file, node, functionName(node.name.text, it)) ?? [],
  );
  if (functions.some((it) => ppx.names.isInFixedModule(it))) throw new Unsupported(FIXED_MODULE);
  const effects = effectsCutShort(ppx, subject, release);
  const certain = effects.find((it) => it.isCertain);
  if (certain) {
    throw new Unsupported(
      `${certain.name} has effects, and would no longer run for the items after a bad one`,
    );
  }
  for (const { name } of effects) subject.cutShort.add(name);
  const references = new References(ppx, subject, release, group);
  used.push(references);
  const dialect = new PpxDialect(ppx, subject, release, group, references);
  if (release.omitsNone && subject.directions.includes("encode") && aliasesOption(ppx, subject)) {
    throw new Unsupported("spice's encoder for it gives an option, and not JSON");
  }
  return node.equation
    ? deriveType(ppx.names, dialect, { file, node: node.equation })
    : deriveDeclaration(ppx.names, dialect, subject);
}

/** Whether a type is an option, or hands all its work to the functions of such a type. */
function aliasesOption(ppx: PpxProject, { file, node }: Subject, seen = new Set<Node>()): boolean {
  const body = node.equation ?? node.type;
  if (!is(body, "typeReference") || body.attributes.length > 0 || seen.has(body)) return false;
  const callee = functionName(pathText(body.path), "encode");
  const other = ppx.coderOf(ppx.names.lookup(file, body, "value", callee))?.subject;
  return isOption(body) || (other !== undefined && aliasesOption(ppx, other, seen.add(body)));
}

/** The PPX goes on generating this type's functions, and they call those of the types in it. */
function leave(
  ppx: PpxProject,
  subject: Subject,
  outcome: Model | Unsupported | undefined,
  culprit: Subject,
): void {
  const { file, node, family } = subject;
  const name = `\`${node.name.text}\``;
  const cause = `${name} in ${file.path} still needs it`;
  ppx.pins.add(file.path, family, { cause, isReported: outcome !== undefined });
  for (const type of findAll(node, "typeReference")) {
    for (const direction of subject.directions) {
      const callee = functionName(pathText(type.path), direction);
      const coder = ppx.coderOf(ppx.names.lookup(file, type, "value", callee));
      if (coder) keep(coder, `${name} still gets its functions from ${family}`);
    }
  }
  if (outcome === undefined) return;
  const reason =
    outcome instanceof Unsupported
      ? outcome.message
      : `it is declared together with \`${culprit.node.name.text}\`, which does too`;
  const rule = ppx.release(file, family) ? "no-codec" : "unsupported-version";
  ppx.observe(
    subject,
    outcome instanceof Unsupported || !ppx.mayChange(culprit) ? rule : "waits-for-ppx",
    `${name} stays with ${family}: ${reason}.`,
  );
}
