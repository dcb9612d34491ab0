import { skippedOutput } from "../../../src/languages/javascript/compiled.ts";
import type { Origin } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround, Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { standardFolder } from "../../../src/languages/javascript/standard-library.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import {
  emptyPlan,
  type Migration,
  type PassContext,
  type Plan,
} from "../../../src/transform/transform.ts";
import type { Project } from "../../../src/project/project.ts";
import { packageNames } from "../combinators.ts";
import { exceptions, isBridge, updateBridge } from "./bridge.ts";
import { codecOf, type Definition } from "./definitions.ts";
import { noteRoundTrip } from "./merging.ts";
import { Planning } from "./planning.ts";
import type { Reading } from "./reading.ts";
import { bridgeReasons, importsLeftIn, remaindersIn, type Remainder } from "./remains.ts";
import { Succession } from "./successors.ts";
import { BsJsonUsers, usesLibrary } from "./survey.ts";

/** bs-json in JavaScript and TypeScript, compiled or written by hand. */
export function migrateJavaScript(project: Project, context: PassContext): Plan {
  const survey = BsJsonUsers.of(project);
  if (survey === undefined) return emptyPlan;
  const planning = new Planning(survey, context);
  const { buffers, definitions } = planning;
  const readings = [...planning.readings.values()];

  const successions = printDefinitions(planning);
  for (const reading of readings) printUses(planning, reading);

  const pruning = new Pruning(buffers, survey.index);
  const isLibrary = (origin: Origin, script: Script): boolean =>
    survey.library.memberAt(script, origin) !== undefined;
  const prune = (expendable: (origin: Origin, script: Script) => boolean): void =>
    pruning.prune((origin, script) => planning.readings.has(script) && expendable(origin, script));
  prune((origin, script) =>
    origin.kind === "value"
      ? definitions.in(origin.script).some((it) => it.binding === origin.binding)
      : origin.kind === "external" && origin.members.length > 0 && isLibrary(origin, script),
  );
  for (const succession of successions) succession.finish(pruning);

  const remainders = new Map(
    survey.scripts.map((script) => {
      const reading = planning.readings.get(script);
      const left = remaindersIn(survey, buffers, script);
      return [
        script,
        left.filter((it) => !reading || !isBridge(script.topStatement(it.node), reading)),
      ];
    }),
  );
  bridge(survey, readings, remainders);
  for (const reading of readings) dropUnusedImports(reading);
  prune(
    (origin, script) =>
      isLibrary(origin, script) ||
      (origin.kind === "external" && standardFolder(origin.specifier) !== undefined),
  );
  for (const reading of readings)
    noteLeft(planning, reading, remainders.get(reading.script) ?? [], context);

  const neededBy = [
    ...survey.scripts
      .filter(
        (it) => importsLeftIn(survey, buffers, it).length > 0 || buffers.of(it).imports.hasPrelude,
      )
      .map((it) => it.file),
    ...project
      .unparsed("javascript")
      .filter((it) => it.text === undefined || usesLibrary(survey.library, it.path, it.text)),
  ].map((it) => it.path);
  return {
    changes: buffers.changes(),
    observations: [
      ...readings.flatMap((it) => it.tally.observations()),
      ...skippedOutput(project, survey.compiled),
    ],
    migrations: [...definitions.all, ...planning.plainEncoders].flatMap(migrationOf),
    libraries: packageNames.map((name) => ({ name, neededBy })),
  };
}

function printDefinitions({ definitions, readings }: Planning): Succession[] {
  // All are set up first: printing one may ask for another's export.
  const pending = definitions.all.flatMap((definition) => {
    const [reading, model] = [readings.get(definition.script), codecOf(definition).model()];
    return reading && model
      ? [{ definition, reading, model, succession: new Succession(definition, reading) }]
      : [];
  });
  for (const { definition, reading, model, succession } of pending) {
    succession.printCodec(model);
    if (definition.direction === "decode") noteRoundTrip(definition, model, reading);
  }
  return pending.map((it) => it.succession);
}

function printUses(planning: Planning, reading: Reading): void {
  const { script, buffer, temporaries } = reading;
  for (const replacement of planning.usesIn(reading)) {
    if (replacement.removes) buffer.remove(replacement.removes);
    else buffer.replace(replacement, replacement.code());
  }
  // A list may hold further temporaries, which lose their use when it goes.
  for (let changed = true; changed;) {
    changed = false;
    for (const [binding, { statement, reference }] of temporaries.all) {
      if (!script.isTopLevel(binding) || buffer.survives(reference) || !buffer.isInPlace(statement))
        continue;
      buffer.remove(statement);
      changed = true;
    }
  }
}

function bridge(
  survey: BsJsonUsers,
  readings: readonly Reading[],
  remainders: ReadonlyMap<Script, readonly Remainder[]>,
): void {
  const reasonFor = bridgeReasons(survey, remainders);
  const rescriptMigrated = survey.project.search("rescript", /\bRecodec\b/).length > 0;
  for (const reading of readings) {
    const { script, tally } = reading;
    const hasBridge = script.program.body.some((it) => isBridge(it, reading));
    const meetsReScript = rescriptMigrated && remainders.get(script)?.length;
    if (!tally.migratedAny && !hasBridge && !meetsReScript) continue;
    const reasons = exceptions.map((it) => reasonFor(script.file.path, it));
    updateBridge(
      exceptions.filter((_, index) => reasons[index]),
      reasons.find(Boolean) ?? "",
      reading,
    );
  }
}

/** An import of the library that was never used would still keep it installed. */
function dropUnusedImports({ script, survey, buffer, tally }: Reading): void {
  for (const node of script.nodes) {
    const binding = script.binding(node);
    const alias = binding?.identifier === node && aliasAround(script, node);
    if (!alias || script.references(binding).length > 0 || !survey.member(script, node)) continue;
    if (!buffer.isInPlace(alias) || buffer.imports.reuses(binding.identifier.name)) continue;
    buffer.remove(alias);
    if (!tally.migratedAny) tally.use(alias, "This import of bs-json is not used.");
  }
}

/** Every piece of legacy code that is left gets a finding, whether it was refused or never met. */
function noteLeft(
  planning: Planning,
  { script, tally }: Reading,
  remainders: readonly Remainder[],
  context: PassContext,
): void {
  const left = planning.left.filter((it) => it.script === script);
  for (const { node, refusal } of left) {
    if (refusal)
      tally.note(
        contains(rangeOf(node), rangeOf(refusal.node)) ? refusal.node : node,
        refusal.rule,
        refusal.message,
      );
  }
  const covered = [
    ...left.map((it) => it.node),
    ...[...(planning.readings.get(script)?.temporaries.all.values() ?? [])].map(
      (it) => it.statement,
    ),
  ];
  for (const { node } of remainders) {
    if (covered.some((it) => contains(rangeOf(it), rangeOf(node)))) continue;
    if (context.ignored(script.file, rangeOf(node).start)) continue;
    const byName =
      node.type === "RegExpLiteral" || /(Decode|Parse)Error["'`]$/.test(script.slice(node));
    const message = byName
      ? "This handler knows bs-json's exception by its name."
      : `\`${script.slice(node)}\` passes a part of bs-json on to code that cannot be seen.`;
    tally.note(node, "unknown-use", message);
  }
}

function migrationOf(definition: Definition): Migration[] {
  const { script, statement, id, direction, parameters } = definition;
  const codec = codecOf(definition);
  const model = codec.model();
  if (model === undefined) return [];
  return [
    {
      file: script.file.path,
      offset: rangeOf(statement).start,
      direction,
      before: id.name,
      after: codec.successor.name,
      failure: "throws",
      rejectsByOneException: true,
      parameters: parameters.length,
      model,
    },
  ];
}
