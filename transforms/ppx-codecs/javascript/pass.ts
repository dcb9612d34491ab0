import type { Observation } from "../../../src/findings/finding.ts";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { LegacyUsers } from "../../../src/languages/javascript/modules/legacy-modules.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { reference } from "../../../src/model/model.ts";
import {
  emptyPlan,
  type LibraryUse,
  type Pass,
  type Plan,
} from "../../../src/transform/transform.ts";
import { families, packageNames } from "../releases.ts";
import { directionsOf, readDefinitions, type Definition } from "./definitions.ts";
import { familiesIn, modules } from "./library.ts";
import { Migrator } from "./migrator.ts";
import { cutShortAt, modelOf } from "./models.ts";
import { plannedOf, subjectIn } from "./naming.ts";
import { outlineOf } from "./references.ts";
import { Uses } from "./uses.ts";

/** What decco and spice generated, in JavaScript whose sources are gone. */
export const javascriptPass: Pass = (project, context): Plan => {
  const users = LegacyUsers.find(project, modules);
  if (users === undefined) return emptyPlan;
  const migrator = new Migrator(users, context);
  const { planner, remains } = migrator;
  const order = new LoadOrder(project, users.graph, users.origins, () => false);
  const scripts = users.scripts.filter((it) => migrator.mayEdit(it));
  const definitions = scripts.flatMap((it) => readFile(migrator, it));
  for (const it of definitions) {
    const { script, statement, coders } = it;
    const isEarly = coders.some((coder) =>
      order.isNeededBefore(script, coder.statement, statement),
    );
    const reason =
      "it may be called before its file has run that far, when a codec would not be there yet";
    if (isEarly && script.isTopLevel(coders[0].binding))
      leave(migrator, it, new Unsupported(reason));
  }

  const notices = buildModels(migrator, definitions);
  planner.declare(definitions.flatMap((it) => it.codec ?? []));
  for (const it of notices) planner.findings.add(it);
  for (const script of scripts) new Uses(migrator, script).move();
  planner.keepWrappers();
  remains.dropImports(scripts);
  for (const script of users.scripts.filter((it) => users.isEditable(it))) {
    const uses = remains.usesIn(script).filter((it) => !migrator.coderAt(script, it));
    const reason = script.typescript
      ? "TypeScript is not rewritten"
      : "no codec stands in for it as it is used here";
    remains.report(script, reason, uses);
  }
  return planner.plan(librariesOf(migrator));
};

function readFile(migrator: Migrator, script: Script): Definition[] {
  const { planner, remains } = migrator;
  const coders = [...migrator.coders.values()].filter((it) => it.script === script);
  const ignored = coders.filter((it) => planner.isIgnored(script, it.statement));
  for (const it of ignored) remains.leave(script, it.statement);
  const { definitions, refusals, strays } = readDefinitions(
    migrator,
    coders.filter((it) => !ignored.includes(it)),
  );
  for (const it of definitions) {
    for (const coder of it.coders) migrator.definitions.set(coder, it);
    it.codec = plannedOf(it, migrator.adapter(script));
    planner.name(it.codec, subjectIn(definitions, it));
  }
  for (const it of refusals) leave(migrator, it, it.obstacle);
  for (const { coder, reason } of strays) {
    const message = `\`${coder.binding.identifier.name}\` stays a function of its own: ${reason}.`;
    planner.note(script, coder.statement, "round-trip", message);
  }
  return definitions;
}

/** A decoder and its encoder stay together, with one finding. */
function leave(
  { remains }: Migrator,
  definition: Pick<Definition, "coders" | "codec">,
  why: Unsupported,
): void {
  const [{ script, statement, binding }, other] = definition.coders;
  definition.codec = undefined;
  remains.leave(script, statement, why, binding.identifier.name);
  if (other) remains.leave(script, other.statement);
}

/** Builds every model, and again whenever one has to stay that others took for a codec. Gives their notices. */
function buildModels(migrator: Migrator, definitions: readonly Definition[]): Observation[] {
  const files = new Map<Script, Uses>();
  const notices: Observation[] = [];
  let isStale = false;
  for (const it of definitions) if (it.codec) it.codec.target.model = outlineOf(migrator, it);
  for (const definition of definitions) {
    const { script, statement, codec, sketch } = definition;
    if (codec === undefined) continue;
    const uses = files.get(script) ?? new Uses(migrator, script);
    files.set(script, uses);
    const parameters = (codec.parameters ?? []).map((it) => reference(it));
    const site = { ...uses.site(statement, directionsOf(definition)), definition, parameters };
    const model = attempt(() => modelOf(site, sketch));
    if (model instanceof Unsupported) {
      leave(migrator, definition, model);
      isStale = true;
    } else codec.target.model = model;
    notices.push(...cutShortAt(site));
  }
  return isStale ? buildModels(migrator, definitions) : notices;
}

function librariesOf({ users, remains }: Migrator): LibraryUse[] {
  const left = users.users.filter((it) => remains.importsIn(it).length > 0).map((it) => it.file);
  return families.flatMap((family) => {
    const neededBy = [...left, ...users.unparsed()]
      .filter(
        ({ path, text }) =>
          text === undefined || familiesIn(users, { path, text }).includes(family),
      )
      .map(({ path }) => path);
    return packageNames[family].map((name) => ({ name, neededBy }));
  });
}
