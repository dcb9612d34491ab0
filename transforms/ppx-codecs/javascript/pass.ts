import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { skippedOutput } from "../../../src/languages/javascript/compiled.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import { Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { standardFolder } from "../../../src/languages/javascript/standard-library.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import {
  emptyPlan,
  type Migration,
  type Pass,
  type Plan,
} from "../../../src/transform/transform.ts";
import { families, packageNames } from "../releases.ts";
import { readDefinitions, type Definition, type Readings, type Refusal } from "./definitions.ts";
import { Migrator } from "./migrator.ts";
import { nameDefinitions } from "./naming.ts";
import { dropUnusedImports, importsLeftIn, noteRemains } from "./remains.ts";
import { pruneSlots } from "./submodules.ts";
import { namesOf, Succession } from "./succession.ts";
import { PpxUsers } from "./survey.ts";
import { Uses } from "./uses.ts";

/** One file that may change. */
interface Work extends Readings {
  readonly script: Script;
  /** The statements in which no use is looked for. */
  readonly skipped: Set<t.Node>;
  readonly uses: Uses;
}

/** What decco and spice generated, in JavaScript whose sources are gone. */
export const javascriptPass: Pass = (project, context): Plan => {
  const survey = PpxUsers.of(project);
  if (survey === undefined) return emptyPlan;
  const migrator = new Migrator(survey, context);
  const { buffers, routes } = migrator;
  const files = survey.scripts
    .filter((it) => migrator.mayEdit(it))
    .map((it) => readFile(migrator, it));
  const order = new LoadOrder(project, survey.graph, survey.origins, () => false);
  const successions = files.flatMap((file) => buildModels(migrator, order, file));

  for (const { definition } of successions) routes.publish(definition);
  for (const it of successions) if (it.definition.model) it.print(it.definition.model);
  for (const { uses } of files) uses.move();

  const pruning = new Pruning(buffers, survey.index);
  const migrated = new Set(
    successions.flatMap((it) => it.definition.coders.map((coder) => coder.binding)),
  );
  pruneSlots(survey, buffers, routes.slots);
  pruning.prune((origin, script) => {
    if (!migrator.mayEdit(script)) return false;
    if (origin.kind === "value")
      return origin.binding !== undefined && migrated.has(origin.binding);
    const isLibrary = survey.library.memberAt(script, origin) !== undefined;
    return (
      isLibrary || (origin.kind === "external" && standardFolder(origin.specifier) !== undefined)
    );
  });
  for (const it of successions) it.keepWrappers(pruning);
  for (const { script } of files) dropUnusedImports(migrator, script);

  for (const script of survey.scripts.filter((it) => survey.isEditable(it))) {
    const file = files.find((it) => it.script === script);
    noteRemains(migrator, script, file?.skipped ?? new Set(), file?.uses.obstacles ?? new Map());
  }
  return {
    changes: buffers.changes(),
    observations: [...migrator.observations, ...skippedOutput(project, survey.compiled)],
    migrations: successions.flatMap((it) => migrationsOf(it.definition)),
    libraries: librariesOf(migrator),
  };
};

function readFile(migrator: Migrator, script: Script): Work {
  const coders = migrator.coders.filter((it) => it.script === script);
  const ignored = coders.filter((it) => migrator.isIgnored(script, it.statement));
  const readings = readDefinitions(
    migrator,
    coders.filter((it) => !ignored.includes(it)),
  );
  for (const definition of readings.definitions) {
    for (const coder of definition.coders) migrator.definitions.set(coder, definition);
  }
  const skipped = new Set(ignored.map((it) => it.statement));
  return { ...readings, script, skipped, uses: new Uses(migrator, script, skipped) };
}

/** Gives each definition its model and its name, or a finding that says why it stays. */
function buildModels(migrator: Migrator, order: LoadOrder, file: Work): Succession[] {
  const { script, definitions, skipped, uses } = file;
  const refusals: Refusal[] = [...file.refusals];
  const shared = new Map<string, string>();
  const successions = definitions.flatMap((definition) => {
    const { statement, coders } = definition;
    const succession = new Succession(definition, uses, shared);
    const isEarly = coders.some((it) => order.isNeededBefore(script, it.statement, statement));
    const model =
      isEarly && script.isTopLevel(coders[0].binding)
        ? new Unsupported(
            "it may be called before its file has run that far, when a codec would not be there yet",
          )
        : attempt(() => succession.build());
    if (model instanceof Unsupported) refusals.push({ coders, obstacle: model });
    else definition.model = model;
    return definition.model ? [succession] : [];
  });
  nameDefinitions(
    migrator.buffers,
    successions.map((it) => it.definition),
  );
  for (const { coders } of [...definitions, ...refusals])
    for (const coder of coders) skipped.add(coder.statement);
  for (const { coders, obstacle } of refusals) {
    const message = `${namesOf(coders)} ${coders.length > 1 ? "stay" : "stays"}: ${obstacle.message}.`;
    migrator.observe(script, coders[0].statement, "ppx-output", message);
  }
  for (const { coder, reason } of file.strays) {
    migrator.observe(
      script,
      coder.statement,
      "round-trip",
      `${namesOf([coder])} stays a function of its own: ${reason}.`,
    );
  }
  return successions;
}

function migrationsOf({ script, coders, name, signature, model }: Definition): Migration[] {
  if (!model || !script.isTopLevel(coders[0].binding)) return [];
  return coders.map(({ statement, direction, binding }) => ({
    file: script.file.path,
    offset: rangeOf(statement).start,
    direction,
    before: binding.identifier.name,
    after: name,
    failure: "result",
    keepsMessagesIn: "nowhere",
    parameters: signature.parameters.length,
    model,
  }));
}

function librariesOf(migrator: Migrator): Plan["libraries"] {
  const { project, library, users } = migrator.survey;
  const left = users.filter((it) => importsLeftIn(migrator, it).length > 0).map((it) => it.file);
  return families.flatMap((family) => {
    const neededBy = [...left, ...project.unparsed("javascript")]
      .filter(
        ({ path, text }) =>
          text === undefined || library.familiesIn({ path, text }).includes(family),
      )
      .map(({ path }) => path);
    return packageNames[family].map((name) => ({ name, neededBy }));
  });
}
