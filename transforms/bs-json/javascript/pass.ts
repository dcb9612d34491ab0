import type * as t from "@babel/types";
import { LegacyUsers } from "../../../src/languages/javascript/modules/legacy-modules.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { reaches } from "../../../src/model/properties.ts";
import { Planner } from "../../../src/plan/javascript/planner.ts";
import { Remains } from "../../../src/plan/javascript/remains.ts";
import type { Project } from "../../../src/project/project.ts";
import {
  emptyPlan,
  type Migration,
  type PassContext,
  type Plan,
} from "../../../src/transform/transform.ts";
import { packageNames } from "../combinators.ts";
import { bridge } from "./bridge.ts";
import { Candidates, type Candidate } from "./candidates.ts";
import { eraOf } from "./era.ts";
import { LegacyErrors } from "./errors.ts";
import { swallowed } from "./functions.ts";
import { adapter, modules } from "./library.ts";
import { Models } from "./models.ts";
import type { Reading } from "./reading.ts";
import { unknownRelease } from "./release.ts";
import { remaindersIn, reportRemainders } from "./remains.ts";
import { recognisers, rewriteUses } from "./rewrite.ts";
import { noteRoundTrip } from "./round-trip.ts";
import { Temporaries } from "./temporaries.ts";

/** bs-json in JavaScript and TypeScript, compiled or written by hand. */
export function migrateJavaScript(project: Project, context: PassContext): Plan {
  const users = LegacyUsers.find(project, modules);
  if (users === undefined) return emptyPlan;
  const planner = new Planner(users, context);
  const remains = new Remains(planner, users, "unknown-use");
  const errors = new LegacyErrors(users, planner);
  const candidates = new Candidates(users, errors);
  const loadOrder = new LoadOrder(project, users.graph, users.anywhere, (script, node) =>
    candidates.onlyBuilds(script, node),
  );
  const scripts = users.scripts.filter((it) => users.isEditable(it));
  const shared = { users, planner, remains, errors, candidates, loadOrder };
  const readings = new Map(scripts.map((it) => [it, readingOf(it, shared)]));
  /** Leaves code that is ignored, or that is for an unknown release. */
  const isBlocked = (script: Script, node: t.Node, name?: string): boolean => {
    const why = planner.isIgnored(script, node) || unknownRelease(users, script, node);
    if (why) remains.leave(script, node, why === true ? undefined : why, name);
    return !!why;
  };

  candidates.find(scripts, loadOrder, ({ script, statement, id }) => {
    const vanishes = readings.get(script)?.temporaries.vanishes(statement);
    return !vanishes && !isBlocked(script, statement, id.name);
  });
  const models = new Models(planner, candidates, readings);
  models.settle(loadOrder);
  const decoders = candidates.all.filter((it) => it.direction === "decode");
  for (const it of decoders) it.definition.type = typeOf(it);
  planner.declare(decoders.map((it) => it.definition));
  for (const it of decoders) {
    const [reading, { model }] = [readings.get(it.script), it.target];
    if (!reading || !model) continue;
    for (const notice of swallowed(reading, it.statement, model)) planner.findings.add(notice);
    noteRoundTrip(it, model, reading);
  }
  for (const reading of readings.values()) rewriteUses(reading, isBlocked);

  planner.prune((it, script) => users.memberAt(script, it)?.name !== undefined);
  planner.noteTextSearches(
    decoders.map(({ script, statement: node }) => ({ script, node })),
    "_1",
  );
  planner.keepWrappers();
  const left = new Map(users.scripts.map((it) => [it, remaindersIn(it, shared)]));
  bridge([...readings.values()], left);
  remains.dropImports(scripts);
  for (const script of scripts) reportRemainders(script, left.get(script) ?? [], shared);

  const needing = users.scripts.filter(
    (it) => remains.importsIn(it).length > 0 || planner.buffers.of(it).imports.hasPrelude,
  );
  const neededBy = [...needing.map((it) => it.file), ...users.unparsed()].map((it) => it.path);
  const plan = planner.plan(packageNames.map((name) => ({ name, neededBy })));
  return {
    ...plan,
    migrations: [...plan.migrations, ...models.plainEncoders.flatMap(keptEncoder)],
  };
}

function readingOf(
  script: Script,
  shared: Pick<Reading, "users" | "planner" | "remains" | "errors" | "candidates" | "loadOrder">,
): Reading {
  return {
    ...shared,
    script,
    era: eraOf(shared.users.project, script),
    temporaries: new Temporaries(shared.users, script),
    read: recognisers,
    moved: false,
    inDecoder: false,
    readers: new Map(),
    gone: new Set(),
    holes: new Map(),
  };
}

/** The declared type of the result moves to the codec. One that names itself cannot be inferred. */
function typeOf({ script, fn, id, target: { model } }: Candidate): string | undefined {
  if (!script.typescript || !model) return undefined;
  if (fn?.returnType?.type === "TSTypeAnnotation")
    return script.slice(fn.returnType.typeAnnotation);
  const isRecursive =
    reaches(model, (it) => it.kind === "wrapper" && it.name === "lazy", false) ||
    (fn && script.slice(fn.body).includes(id.name));
  return isRecursive ? "any" : undefined;
}

/** Its body is rewritten in place, so `verify` compares it with itself. */
function keptEncoder({ script, statement, id, target: { model } }: Candidate): Migration[] {
  const place = { file: script.file.path, offset: rangeOf(statement).start };
  const names = { before: id.name, after: id.name };
  return model
    ? [{ ...place, ...names, ...adapter.contract, direction: "encode", parameters: 0, model }]
    : [];
}
