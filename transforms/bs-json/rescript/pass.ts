import { conversionFinding } from "../../../src/languages/rescript/conversion.ts";
import { builders } from "prettier/doc";
import { Exposure } from "../../../src/languages/rescript/exposure.ts";
import { packagesOf } from "../../../src/languages/rescript/names/packages.ts";
import { rescueComments } from "../../../src/languages/rescript/rearrange.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../../src/languages/rescript/tree.ts";
import type { Edit } from "../../../src/layout/edit.ts";
import type { Model } from "../../../src/model/model.ts";
import type { FileChange } from "../../../src/project/change.ts";
import {
  emptyPlan,
  type Migration,
  type PassContext,
  type Plan,
} from "../../../src/transform/transform.ts";
import type { Project } from "../../../src/project/project.ts";
import { packageNames } from "../combinators.ts";
import { updateBridges } from "./bridge.ts";
import { firstDecisions } from "./exclusions.ts";
import { importAt } from "./imports.ts";
import { traces } from "./library.ts";
import { manualFindings, remainders, unreadUsers, type UnreadFile } from "./remains.ts";
import type { Rewriter } from "./rewriter.ts";
import { Round } from "./round.ts";
import { Survey } from "./survey.ts";

const { hardline } = builders;

/** bs-json in `.res` and `.resi` files. */
export function migrateReScript(project: Project, context: PassContext): Plan {
  const mayUse = (["rescript", "reason"] as const).some(
    (language) => project.search(language, /(?<!\bJs\.)\bJson/).length > 0,
  );
  const isOpened = (): boolean =>
    packagesOf(project).some(({ config }) => config.opens.some((it) => it.startsWith("Json")));
  if (!mayUse && !isOpened()) return emptyPlan;
  const survey = new Survey(project);
  const exposure = new Exposure(project, survey.names);
  const unread = unreadUsers(project, survey.library);
  const decisions = firstDecisions(survey, context);

  for (;;) {
    const before = decisions.size;
    const round = new Round(survey, exposure, decisions);
    const plan = planOf(round, unread);
    if (decisions.size === before) return plan;
  }
}

function planOf(round: Round, unread: readonly UnreadFile[]): Plan {
  const { survey } = round;
  const left = remainders(round);
  const neededBy = new Set([...left.map((it) => it.file.path), ...unread.map((it) => it.path)]);
  for (const { file } of survey.bridges.values()) {
    if (file.editable) round.rewriterOf(file);
    else neededBy.add(file.path);
  }
  const rewriters = [...round.rewriters.values()].filter((w) => w.file.editable);
  const changes = rewriters.flatMap((w): FileChange[] => {
    const { lines, isBridged } = updateBridges(w, left, unread);
    if (isBridged) neededBy.add(w.file.path);
    const edits = editsOf(w);
    noteDeletions(w);
    const all = w.emitter.finish(edits, lines);
    return all.length > 0 ? [{ file: w.file.path, edits: all }] : [];
  });
  return {
    changes,
    observations: [
      ...rewriters.flatMap((w) => w.tally.observations()),
      ...manualFindings(round),
      ...unread
        .filter((it) => it.editable)
        .map((it) => conversionFinding(survey.project, it, "bs-json", traces)),
    ],
    migrations: migrationsOf(round),
    libraries: packageNames.map((name) => ({ name, neededBy: [...neededBy], traces })),
  };
}

function editsOf(w: Rewriter): Edit[] {
  const { source } = w;
  const edits = w.substitutionsIn(source.tree).map((it) => source.replace(it, it.doc));
  const hoisted = [...w.hoisted].map(([item, doc]) => {
    const start = source.startWithComments(source.withDocComments(item));
    return source.replace({ start, end: start }, [doc, hardline, hardline]);
  });
  const moved = hoisted.map((it) => it.text).join("");
  const rescued = edits.flatMap((edit) => rescueComments(source, edit, moved));
  return [...hoisted, ...rescued, ...edits];
}

/** A file whose only change is a deletion has no other finding to explain it. */
function noteDeletions(w: Rewriter): void {
  if (w.tally.migratedAny) return;
  const imports = [...w.survey.mentions.values()].flatMap(
    (it) => (it.file === w.file && importAt(it.node)) || [],
  );
  const bridges = w.source.tree.items.filter((item) => w.survey.bridges.has(item));
  for (const item of [...imports, ...bridges].filter((it) => w.round.goes(it))) {
    w.tally.use(item, "Nothing needs this line any more.");
  }
}

function migrationsOf(round: Round): Migration[] {
  const { merging } = round;
  const qualified = (node: Node, name: string): string =>
    [
      ...ancestorsOf(node)
        .flatMap((it) => (it.kind === "moduleBinding" ? [it.name.text] : []))
        .reverse(),
      name,
    ].join(".");
  const decoders = round.decoders.flatMap((decoder): Migration[] => {
    const { file, binding, old, group, parameters } = decoder;
    const model = round.modelOf(decoder);
    // `verify` calls a successor with the decoder's own arguments, which do not fit these.
    const takesOthers =
      decoder.codecParameters.size > 0 ||
      (group.bindings.length > 1 && parameters.length === 0 && group.recursive);
    if (!model || takesOthers || ancestorsOf(group).some((it) => is(it, "block", "functor")))
      return [];
    const [before, after] = [
      qualified(binding, old.name.text),
      qualified(binding, round.successorOf(decoder)),
    ];
    return [
      {
        file: file.path,
        offset: binding.start,
        direction: "decode",
        before,
        after,
        failure: "throws",
        rejectsByOneException: true,
        parameters: parameters.length,
        model,
      },
    ];
  });
  const encoders = merging.encoders.map((encoder): Migration => {
    const { file, binding, old } = encoder;
    const decoder = merging.partners.get(encoder);
    const before = qualified(binding, old.name.text);
    const model: Model = (decoder && round.modelOf(decoder)) ?? {
      kind: "writer",
      code: () => before,
    };
    const after = decoder ? qualified(decoder.binding, round.successorOf(decoder)) : before;
    return {
      file: file.path,
      offset: binding.start,
      direction: "encode",
      before,
      after,
      failure: "throws",
      rejectsByOneException: true,
      parameters: 0,
      model,
    };
  });
  return [...decoders, ...encoders];
}
