import { configOf } from "../../../src/languages/rescript/config.ts";
import { isBehindSignature } from "../../../src/languages/rescript/exposure.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, enclosing, is } from "../../../src/languages/rescript/tree.ts";
import { packagesAround, rangeIn } from "../../../src/project/packages.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { families, isDeclared, moduleNames, packageNames } from "../releases.ts";
import { gapOf, type LibraryUse } from "./library.ts";
import { traces, type PpxProject } from "./ppx-project.ts";
import { codersOf, keep, type Subject } from "./subject.ts";

/** Notes all that needs a library, other than the annotations that stay. */
export function findPins(ppx: PpxProject, uses: readonly LibraryUse[]): void {
  const { project, pins } = ppx;
  for (const use of uses) {
    const isReported = ppx.mayChange(use);
    if (isReported && gapOf(ppx, use) === undefined) continue;
    const cause = `a use in ${use.file.path} cannot be moved`;
    pins.add(use.file.path, use.family, { cause, isReported });
  }
  const unread = [
    ...project.search("reason", traces),
    ...project.unparsed("reason"),
    ...project.unparsed("rescript"),
  ];
  for (const family of families) {
    const mention = new RegExp(`@${family}\\b|\\b${moduleNames[family]}\\b`);
    for (const { path, text } of unread) {
      if (text?.search(mention) !== -1)
        pins.add(path, family, { cause: `${path}, which cannot be rewritten, needs it` });
    }
    const users = [...ppx.subjects, ...uses].filter((it) => it.family === family);
    for (const file of new Set(users.map((it) => it.file))) {
      const cause = outsideCause(ppx, file, family);
      if (cause !== undefined) pins.add(file.path, family, { cause });
    }
  }
}

function outsideCause(
  ppx: PpxProject,
  file: SourceFile,
  family: (typeof families)[number],
): string | undefined {
  const { project, names } = ppx;
  const module = moduleNames[family];
  if (!project.complete) return "other files, which this run cannot see, may need it";
  const config = configOf(project, file.path);
  if (config.opens.some((it) => it.startsWith(module))) return `${config.path} opens it everywhere`;
  if (names.lookup(file, sourceOf(file).tree, "module", module).kind === "definition") {
    return `module ${module} is part of the project`;
  }
  const [own] = packagesAround(project, file.path);
  if (own && packageNames[family].some((name) => rangeIn(own, name, ["peerDependencies"]))) {
    return "this package's users share it";
  }
  const user = config.dependencies.find((name) => {
    const folders = packagesAround(project, file.path).map(
      ({ folder }) => `${folder}/node_modules/${name}`,
    );
    const installed = folders.find(
      (folder) => project.read(`${folder}/package.json`) !== undefined,
    );
    const isOurs = project.paths.some(
      (path) => /(rescript|bsconfig)\.json$/.test(path) && configOf(project, path).name === name,
    );
    return (
      installed &&
      !isOurs &&
      packageNames[family].some((it) =>
        configOf(project, `${installed}/x`).dependencies.includes(it),
      )
    );
  });
  return user && isDeclared(project, file.path, family)
    ? `\`${user}\` gives errors of its type`
    : undefined;
}

/** Keeps the functions that code which cannot be seen may call. */
export function keepExposed(ppx: PpxProject, subject: Subject): void {
  const { names, exposure } = ppx;
  const { file, node, family } = subject;
  // `planSignatures` has seen to a flat signature of the project's that is right on this module.
  const planned = ancestorsOf(node).filter((it) => hasFlatSignature(ppx, file, it, node));
  const options = {
    isAccountedFor: (user: Node) => planned.includes(user),
    // The PPX calls the functions of each type that an annotated one names.
    synonym: { word: node.name.text, where: new RegExp(`@${family}\\b`) },
  };
  for (const coder of codersOf(subject)) {
    for (const old of ppx.definitionsOf(coder)) {
      const reason = exposure.unseenUse(old, options);
      if (reason !== undefined) keep(coder, reason);
      subject.isUsed ||= names.usesOf(old).some((it) => it.node.kind === "identifier");
    }
  }
}

/** Keeps the functions of a type that nothing uses, as they must be there for code outside. */
export function keepUnused(ppx: PpxProject, subject: Subject): void {
  const { project } = ppx;
  const { file, node } = subject;
  const group = is(node.parent, "types") ? node.parent.declarations : [node];
  if (subject.kept.size > 0 || group.some((it) => ppx.subjectAt(it)?.isUsed)) return;
  for (const coder of codersOf(subject)) {
    if (!isBehindSignature(project, file, node) || subject.declared.has(coder.direction))
      keep(coder, "nothing in the project uses the type's functions, so something outside it may");
  }
}

function hasFlatSignature(
  { names }: PpxProject,
  file: SourceFile,
  module: Node,
  member: Node,
): boolean {
  if (!is(module, "moduleBinding") || !is(module.type, "moduleTypePath")) return false;
  const meaning = names.resolve(file, module.type);
  const named = meaning.kind === "definition" ? meaning.node : undefined;
  const signature = is(named, "moduleTypeDeclaration") ? named.type : undefined;
  const isFlat = is(signature, "signature") && !signature.items.some((it) => it.kind === "include");
  return isFlat && module.value === enclosing(member, "structure");
}
