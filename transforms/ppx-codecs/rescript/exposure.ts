import { packagesAround, rangeIn } from "../../../src/project/packages.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, enclosing, is } from "../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { families, isDeclared, moduleNames, packageNames } from "../releases.ts";
import { gapOf, type LibraryUse } from "./library.ts";
import { codersOf, keep, type Subject } from "./subject.ts";
import { traces, type Survey } from "./survey.ts";

/** Notes all that needs a library, other than the annotations that stay. */
export function findHolds(survey: Survey, uses: readonly LibraryUse[]): void {
  const { project, holds } = survey;
  for (const use of uses) {
    if (gapOf(survey, use) === undefined && survey.mayChange(use)) continue;
    holds.add(use.file.path, use.family, `a use in ${use.file.path} cannot be moved`);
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
        holds.add(path, family, `${path}, which cannot be rewritten, needs it`);
    }
    const users = [...survey.subjects, ...uses].filter((it) => it.family === family);
    for (const file of new Set(users.map((it) => it.file))) {
      const cause = outsideCause(survey, file, family);
      if (cause !== undefined) holds.add(file.path, family, cause);
    }
  }
}

function outsideCause(
  survey: Survey,
  file: SourceFile,
  family: (typeof families)[number],
): string | undefined {
  const { project, names } = survey;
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

/** Whether only a signature, if anything, lets a declaration's names out of its file. */
export function isEnclosed(project: Project, file: SourceFile, node: Node): boolean {
  const hides = (above: Node): boolean =>
    is(above, "block", "extension", "moduleConstraint") ||
    (above.kind === "moduleBinding" && above.type !== undefined) ||
    (above.kind === "functor" && above.resultType !== undefined);
  return project.paths.includes(`${file.path}i`) || ancestorsOf(node).some(hides);
}

/** Keeps the functions that code which cannot be seen may call. */
export function keepExposed(survey: Survey, subject: Subject): void {
  const { project, names, exposure } = survey;
  const { file, node, family } = subject;
  // `planSignatures` has seen to a flat signature of the project's that is right on this module.
  const planned = ancestorsOf(node).filter((it) => hasFlatSignature(survey, file, it, node));
  const options = {
    isAccountedFor: (user: Node) => planned.includes(user),
    // The PPX calls the functions of each type that an annotated one names.
    synonym: { word: node.name.text, where: new RegExp(`@${family}\\b`) },
  };
  const written = subject.handWritten
    .flatMap((it) => it.bindings)
    .flatMap((it) => names.definitionAt(file, it, "value") ?? []);
  for (const coder of codersOf(subject)) {
    for (const name of survey.namesOf(coder)) {
      const definition =
        written.find((it) => it.name.text === name) ?? names.generatedBy(file, node, name);
      const reason = definition && exposure.unseenUse(definition, options);
      if (reason !== undefined) keep(coder, reason);
    }
  }
  const group = is(node.parent, "types") ? node.parent.declarations : [node];
  if (subject.kept.size > 0 || group.some((it) => survey.subjectAt(it)?.isUsed)) return;
  for (const coder of codersOf(subject)) {
    if (!isEnclosed(project, file, node) || subject.declared.has(coder.direction))
      keep(coder, "nothing in the project uses the type's functions, so something outside it may");
  }
}

function hasFlatSignature(
  { names }: Survey,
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
