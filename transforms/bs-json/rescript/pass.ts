import { conversionFinding, unconvertedUsers } from "../../../src/languages/rescript/conversion.ts";
import { packagesOf } from "../../../src/languages/rescript/names/packages.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { ancestorsOf, is } from "../../../src/languages/rescript/tree.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf, type Decisions } from "../../../src/plan/rescript/decisions.ts";
import { importAt } from "../../../src/plan/rescript/imports.ts";
import { notePrintedExceptions } from "../../../src/plan/rescript/message-tests.ts";
import { planReScript } from "../../../src/plan/rescript/plan.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { frontEndFor } from "../../../src/read/rescript/front-end.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../src/transform/transform.ts";
import { packageNames } from "../combinators.ts";
import { swallowedErrors } from "../quirks.ts";
import { leftoversOf, updateBridges, type UnreadFile } from "./bridge.ts";
import { tableOf } from "./combinators.ts";
import { inText, traces } from "./library.ts";
import { LibraryUses } from "./mentions.ts";
import { rewriteCast, rewriteLibraryUse } from "./plain-functions.ts";
import { filesUnderHandlers } from "./script-handlers.ts";

/** bs-json in `.res` and `.resi` files. */
export function migrateReScript(project: Project, context: PassContext): Plan {
  const mayUse = (["rescript", "reason"] as const).some(
    (language) => project.search(language, /(?<!\bJs\.)\bJson/).length > 0,
  );
  const isOpened = (): boolean =>
    packagesOf(project).some(({ config }) => config.opens.some((it) => it.startsWith("Json")));
  if (!mayUse && !isOpened()) return emptyPlan;
  const uses = new LibraryUses(project);
  const reader = frontEndFor(tableOf(uses.library), uses);
  return planReScript(project, context, {
    ...reader,
    exclude: (decisions) => excludeFiles(uses, decisions),
    complete: (round) => {
      if (uses.mentions.size > 0) notePrintedExceptions(round);
      return { ...reader.complete?.(round), libraries: settleLibrary(round, uses) };
    },
    swallowedErrors: (model) => swallowedErrors([model]),
    rewriteCall: (w, node, read) => reader.rewriteCall?.(w, node, read) ?? rewriteCast(w, read),
    rewrite: (w, node) => rewriteLibraryUse(w, uses, node),
  });
}

/** Leaves the files whose release is not known, and the decoders whose exceptions JavaScript tells apart. */
function excludeFiles({ project, library, mentions }: LibraryUses, decisions: Decisions): void {
  const handled = mentions.size > 0 ? filesUnderHandlers(project) : undefined;
  const reported = new Set<SourceFile>();
  for (const { file, node, path } of mentions.values()) {
    if (file.editable && decisions.stays(file, node)) continue;
    const site = siteOf(file, node);
    const fault = library.versionFault(file.path);
    const handler = handled?.get(file.path);
    if (fault !== undefined) {
      const message = `This file stays with bs-json: ${fault}.`;
      decisions.leave(parseReScript(file), finding(site, "unsupported-version", message));
    } else if (handler && !/^Json\.(Encode|stringify)\b/.test(path) && !importAt(node)) {
      const item = ancestorsOf(node).find((it) => is(it.parent, "file", "structure")) ?? node;
      const message = `This file's decoders stay with bs-json, because ${handler} relies on the exception that they throw.`;
      decisions.leave(item, reported.has(file) ? undefined : finding(site, "unknown-use", message));
      reported.add(file);
    }
  }
}

/** Bridges the exceptions where the library stays, and says which files still need it. */
function settleLibrary(round: Round, uses: LibraryUses): Plan["libraries"] {
  const { project, decisions, imports } = round;
  const left = [...uses.mentions.values()].filter(({ file, node }) => {
    const item = importAt(node);
    return item ? !imports.removed.has(item) : decisions.stays(file, node);
  });
  const unconverted = unconvertedUsers(project, inText).filter(({ file }) =>
    uses.library.reaches(file.path),
  );
  for (const user of unconverted.filter(({ file }) => file.editable))
    round.findings.add(conversionFinding(project, user, inText.name));
  const unread = [
    ...unconverted.map(({ file, through }) => (through ? { ...file, text: ANY_USE } : file)),
    ...unparsedUsers(uses),
  ];
  const bridged = [...uses.bridges.values()].map((it) => it.file);
  for (const file of [...uses.annotated, ...bridged]) round.rewriterOf(file);
  const leftovers = leftoversOf(left, unread);
  const needing = [
    ...left.map((it) => it.file),
    ...unread,
    ...bridged.filter((it) => !it.editable),
    ...[...round.rewriters.values()]
      .filter((w) => w.file.editable && updateBridges(w, uses, leftovers))
      .map((w) => w.file),
  ];
  const neededBy = [...new Set(needing.map((it) => it.path))];
  return packageNames.map((name) => ({ name, neededBy, traces }));
}

/** Stands for the text of a file that does not show which parts of the library it uses. */
const ANY_USE = "Json.Decode Json.parseOrRaise";

function unparsedUsers({ project, library }: LibraryUses): UnreadFile[] {
  return project
    .unparsed("rescript")
    .map(({ path, text = ANY_USE }) => ({ path, text, editable: false }))
    .filter(({ path, text }) => traces.test(text) && library.reaches(path));
}
