import { conversionFinding, unconvertedUsers } from "../../../src/languages/rescript/conversion.ts";
import { packagesOf } from "../../../src/languages/rescript/names/packages.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { ancestorsOf, is, qualifiedName } from "../../../src/languages/rescript/tree.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf, type Decisions } from "../../../src/plan/rescript/decisions.ts";
import { importAt } from "../../../src/plan/rescript/imports.ts";
import { notePrintedExceptions } from "../../../src/plan/rescript/message-tests.ts";
import { planReScript } from "../../../src/plan/rescript/plan.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import {
  emptyPlan,
  type Migration,
  type PassContext,
  type Plan,
} from "../../../src/transform/transform.ts";
import { packageNames } from "../combinators.ts";
import { swallowedErrors } from "../quirks.ts";
import { leftoversOf, updateBridges, type UnreadFile } from "./bridge.ts";
import { combinatorAt, readDecoder } from "./combinators.ts";
import { readAsOption } from "./declarative.ts";
import { findDecoders } from "./definitions.ts";
import type { Encoder } from "./encoders.ts";
import { evaluateInvocation } from "./evaluation/decoders.ts";
import { bodyModel } from "./functions.ts";
import { decodeError, inText, migration, traces } from "./library.ts";
import { LibraryUses } from "./mentions.ts";
import { mergeEncoders } from "./merging.ts";
import { rewriteCall, rewriteLibraryUse } from "./plain-functions.ts";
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
  let unmerged: readonly Encoder[] = [];
  return planReScript(project, context, {
    names: uses.names,
    mentions: uses.mentions,
    exception: decodeError,
    exclude: (decisions) => excludeFiles(uses, decisions),
    findFunctions: findDecoders,
    combinatorAt: (mention) => combinatorAt(uses.library, mention),
    pair: (round) => void (unmerged = mergeEncoders(round)),
    complete: (round) => {
      if (uses.mentions.size > 0) notePrintedExceptions(round);
      return { libraries: settleLibrary(round, uses), migrations: unmerged.map(rewrittenInPlace) };
    },
    evaluate: evaluateInvocation,
    readDecoder,
    readBody: bodyModel,
    readAt: readAsOption,
    swallowedErrors: (model) => swallowedErrors([model]),
    rewriteCall,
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

/** An encoder that keeps its name and stays a function, for `verify` to run all the same. */
function rewrittenInPlace({ file, binding, old }: Encoder): Migration {
  const name = qualifiedName(binding, old.name.text);
  return {
    file: file.path,
    offset: binding.start,
    direction: "encode",
    before: name,
    after: name,
    failure: "throws",
    parameters: 0,
    model: { kind: "writer", code: name },
    ...migration,
  };
}
