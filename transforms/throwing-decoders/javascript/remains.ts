// What is left of the libraries once the last round has moved all that it can.
import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  isFunction,
  isPlainFunction,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { topLevelsOf } from "../../../src/languages/javascript/top-level.ts";
import { stays } from "../../../src/plan/findings.ts";
import type { Original } from "../../../src/plan/javascript/definition.ts";
import type { Holder } from "../../../src/plan/javascript/holders.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { isDynamicImport, type Remains } from "../../../src/plan/javascript/remains.ts";
import { describeVersions, versionsOf } from "../../../src/project/versions.ts";
import type { LibraryUse } from "../../../src/transform/transform.ts";
import { SharedCause, UnknownTrait, UnreadableDecoder } from "./causes.ts";
import { reasonFor } from "./definition.ts";
import { isRepeatable } from "./evaluation.ts";
import { kindOf, type Library, type LibraryMember } from "./libraries/library.ts";
import type { Round } from "./round.ts";
import { staysAlone } from "./sites.ts";
import type { Symbols } from "./symbols.ts";
import { importPattern } from "./traces.ts";

/** How many files a message names before it only counts them. */
const MOST_FILES = 4;

/** The names of libraries that a file still uses. */
function usesIn(
  { catalogue }: Round,
  remains: Remains,
  script: Script,
): { node: t.Node; member: LibraryMember }[] {
  if (!catalogue.symbols.mayReachLibrary(script)) return [];
  return remains.usesIn(script).flatMap((use) => {
    const parent = script.parent(use);
    const node = parent?.type === "TSQualifiedName" ? parent : use;
    const member = catalogue.member(script, node);
    return member ? [{ node, member }] : [];
  });
}

/** Whether some code that stays may still throw an error of the library's own class. */
export function throwsOldErrors(round: Round, remains: Remains, library: Library): boolean {
  const { catalogue } = round;
  const { scripts, project } = catalogue.symbols;
  if (project.unparsed("javascript").some((it) => importPattern([library]).test(it.text ?? "")))
    return true;
  return [...scripts].some((script) =>
    usesIn(round, remains, script).some(
      ({ node, member }) =>
        member.library === library &&
        kindOf(member) !== "utility" &&
        // A decoder that does not throw by itself throws nothing inside a codec.
        (library.runners ? round.decisions : round).stays(script, node),
    ),
  );
}

/** Gives a finding to all the legacy code that stays, and to each import of a version that has no table. */
export function reportRemains(
  round: Round,
  remains: Remains,
  holders: ReadonlyMap<Original, Holder>,
): void {
  const {
    decisions,
    catalogue: { symbols },
    errors,
    planner,
  } = round;
  reportLeftovers(round, remains);
  for (const definition of decisions.wrapped) {
    const { script, statement, id, library } = definition;
    const original = round.successorOf(definition)?.originals[0];
    const holder = original?.adapter.asDecoder && holders.get(original);
    if (!holder) continue;
    const isReported = holder.use && round.stays(holder.use.script, holder.use.node);
    const why = new Unsupported(
      `${holder.reason}, so it has to be a decoder of the package \`${library?.name}\``,
      { rule: "library-remains" },
    );
    remains.leave(script, statement, isReported ? undefined : why, id.name);
  }
  const uses = new Map([...symbols.scripts].map((it) => [it, usesIn(round, remains, it)]));
  const needed = new Set([...uses.values()].flat().map((it) => it.member.library.name));
  const isInference = ({ library, name }: LibraryMember): boolean =>
    !!library.inferTypes?.includes(name);
  // The type of a decoder that stays needs no finding beside that of the decoder.
  const explained = new Set(
    [...uses.values()].flat().flatMap(({ member }) => (isInference(member) ? [] : member.library)),
  );
  for (const script of symbols.scripts) {
    for (const { node, member } of uses.get(script) ?? []) {
      const isOfClass =
        kindOf({ ...member, name: member.name.split(".")[0] ?? "" }) === "errorClass" &&
        staysAlone(errors, member);
      if (
        isOfClass ||
        round.stays(script, node) ||
        remains.isLeft(script, node) ||
        (isInference(member) && explained.has(member.library))
      )
        continue;
      const why = `the runtime has no counterpart of it, so the package \`${member.library.name}\` is still needed`;
      remains.leave(script, node, new Unsupported(why, { rule: "library-remains" }));
    }
    for (const node of symbols.mayReachLibrary(script) ? remains.importsIn(script) : []) {
      const name = symbols.imported(script, stringOf(node) ?? "") ?? "";
      if (!symbols.libraryFor(script, name))
        planner.note(
          script,
          script.parent(node) ?? node,
          "unsupported-version",
          unknownVersion(symbols, script, name),
        );
      else if (
        script.parent(node)?.type === "ExportAllDeclaration" &&
        script.file.editable &&
        !needed.has(name)
      )
        remains.leave(
          script,
          node,
          new Unsupported("this file passes all of it on", { rule: "library-remains" }),
          name,
        );
      else if (isDynamicImport(script.parent(node) ?? node) && script.file.editable)
        remains.report(script, "it is loaded by `import()`, whose result is not followed", [node]);
    }
  }
}

/** One construct costs one finding, however much stays because of it. */
function reportLeftovers(round: Round, remains: Remains): void {
  const { decisions, catalogue, planner, opaque } = round;
  const survives = (script: Script, node: t.Node): boolean =>
    descendants(node).some((it) => planner.buffers.of(script).survives(it));
  const reported = new Set<t.Node>();
  const unknown = new Set<string>();
  const blamed = new Set<t.Node>();
  /** One decoder that cannot be read is one cause, however often it is named. */
  const isRepeat = (reason: Unsupported): boolean =>
    (reason instanceof SharedCause || (reason instanceof UnreadableDecoder && reason.isNamed)) &&
    unknown.size === unknown.add(reason.message).size;

  const left = [...decisions.leftovers].filter(([node, { script }]) => survives(script, node));
  const causes = [...left, ...opaque].filter(([node, { script, reason }]) => {
    const around = [node, ...script.ancestors(node)].map(
      (it) => decisions.leftovers.get(it) ?? opaque.get(it),
    );
    return (
      reason && survives(script, node) && !around.some((it) => it?.reason instanceof UnknownTrait)
    );
  });
  /** Whether code stays only because of a part of it for which there is a finding already. */
  const isConsequence = (
    script: Script,
    node: t.Node,
    reason: Unsupported | undefined,
  ): boolean => {
    if (reason instanceof UnreadableDecoder) {
      const named = catalogue.anyUse(reason.script, reason.node)?.definition;
      return !!named && decisions.leftovers.has(named.statement);
    }
    if (!(reason instanceof UnknownTrait)) return false;
    const parts = catalogue.partsOf(new Map([[node, script]]));
    const nodes = new Set(parts.flatMap((it) => [it.node, it.script.enclosingStatement(it.node)]));
    const unread = [...nodes].filter((it) => decisions.unread.has(it));
    if (causes.some(([it]) => nodes.has(it)) || unread.some((it) => blamed.has(it))) return true;
    for (const it of unread) blamed.add(it);
    return false;
  };
  /** The library's types in the signature of a function are one cause with all else that stays in it. */
  const isInSignature = (script: Script, type: t.Node): boolean => {
    const fn =
      type.type === "TSTypeReference" ? script.ancestors(type).find(isFunction) : undefined;
    const inside = fn
      ? [...left, ...opaque].filter(
          ([node, it]) => it.script === script && it.reason && encloses(fn, node),
        )
      : [];
    const [cause] = inside.find(([node]) => node.type !== "TSTypeReference") ?? inside[0] ?? [];
    return cause !== undefined && cause !== type;
  };
  const withOthers = (script: Script, reason: Unsupported): Unsupported => {
    if (!(reason instanceof SharedCause)) return reason;
    const others = left.filter(
      ([, it]) => it.reason?.message === reason.message && it.script !== script,
    );
    const files = [...new Set(others.map(([, it]) => it.script.file.path))];
    if (files.length === 0) return reason;
    const list = files.length > MOST_FILES ? `${files.length} other files` : files.join(", ");
    return new Unsupported(`${reason.message}, which keeps calls in ${list} too`);
  };
  for (const [node, { script, name, reason }] of left) {
    const statement = script.enclosingStatement(node);
    const isPart =
      script.ancestors(node).some((it) => decisions.leftovers.get(it)?.reason) ||
      isConsequence(script, node, reason) ||
      isInSignature(script, node) ||
      isGivenUnknown(round, script, node);
    const declared = "declaration" in statement ? statement.declaration : statement;
    const isFirst = declared?.type !== "VariableDeclaration" || !reported.has(statement);
    const isReported = reason !== undefined && !isPart && isFirst && !isRepeat(reason);
    if (isReported) reported.add(statement);
    remains.leave(
      script,
      node,
      isReported ? reasonFor(script, node, withOthers(script, reason)) : undefined,
      name,
    );
  }
  for (const [node, { script, reason }] of opaque) {
    // A definition that stays has a finding of its own.
    if (!survives(script, node) || remains.isLeft(script, node) || catalogue.anyUse(script, node))
      continue;
    // A reading that was given up may have left it, and a later one moved it.
    const callee =
      node.type === "CallExpression" && catalogue.member(script, node.callee) && node.callee;
    if (callee && !survives(script, callee)) continue;
    if (script.ancestors(node).some((it) => opaque.has(it))) continue;
    const hasCause = descendants(node).some((it) => {
      const origin = script.binding(it) && catalogue.symbols.origins.of(script, it);
      return (
        origin?.kind === "value" && reported.has(origin.script.enclosingStatement(origin.node))
      );
    });
    if (
      (hasCause && reason instanceof UnreadableDecoder) ||
      isConsequence(script, node, reason) ||
      isRepeat(reason)
    )
      continue;
    planner.findings.add(
      stays(
        siteOf(script, node),
        script.slice(node),
        reasonFor(script, node, reason),
        "throwing-decoder",
      ),
    );
  }
}

/** Whether a statement declares a combinator that stays because a call gives it something unreadable. */
function isGivenUnknown(
  { catalogue, opaque, planner }: Round,
  script: Script,
  statement: t.Node,
): boolean {
  const declared = topLevelsOf(script).find((it) => it.statement === statement);
  if (!declared || !isPlainFunction(declared.value)) return false;
  return [...opaque].some(([node, { script: home }]) => {
    if (node.type !== "CallExpression") return false;
    const origin = catalogue.symbols.origins.of(home, node.callee);
    return (
      origin?.kind === "value" &&
      origin.node === declared.value &&
      planner.buffers.of(home).survives(node) &&
      !node.arguments.every((it) => isRepeatable(catalogue, home, it))
    );
  });
}

function unknownVersion({ project, libraries }: Symbols, { file }: Script, name: string): string {
  const found = describeVersions(name, versionsOf(project, file.path, name));
  const known = libraries.filter((it) => it.name === name).map((it) => it.versions);
  return `This use of ${name} stays, because ${found}. recodec migrates ${known.sort().join(" and ")}.`;
}

/** Gives a notice to each handler that looks into the text of a migrated library's errors. */
export function reportChangedTexts({ catalogue, planner }: Round): void {
  const moved = catalogue.definitions.filter((it) => it.library);
  planner.noteTextSearches(moved.map(({ script, statement }) => ({ script, node: statement })));
}

/** The libraries that the project imported, each with the files that still need it. */
export function librariesOf({ catalogue: { symbols }, planner }: Round): LibraryUse[] {
  const { project } = symbols;
  const scripts = [...symbols.scripts];
  return [...new Set(symbols.libraries.map((it) => it.name))].flatMap((name) => {
    const pattern = importPattern([{ name }]);
    const imports = (script: Script, node: t.Node): boolean =>
      symbols.imported(script, stringOf(node) ?? "") === name;
    if (!scripts.some((it) => pattern.test(it.text) && it.nodes.some((node) => imports(it, node))))
      return [];
    const parsed = scripts.filter(
      (script) =>
        planner.imports(script, name) ||
        script.nodes.some((it) => imports(script, it) && planner.buffers.of(script).survives(it)),
    );
    const unparsed = project
      .unparsed("javascript")
      .filter(({ text }) => text === undefined || pattern.test(text));
    return [{ name, neededBy: [...parsed.map((it) => it.file), ...unparsed].map((it) => it.path) }];
  });
}
