import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import { textSearches } from "../../../src/languages/javascript/errors/dependence.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Model } from "../../../src/model/model.ts";
import { formOf, resolved } from "../../../src/model/properties.ts";
import { describeVersions, versionsOf } from "../../../src/project/versions.ts";
import { ONLY_THROUGH_USERS } from "../wording.ts";
import type { Catalogue } from "./catalogue.ts";
import { describe, type Definition, type Parameter } from "./definition.ts";
import type { Round } from "./round.ts";
import { libraries } from "./survey.ts";
import { importsOfLibraries, survivors } from "./survivors.ts";
import type { Translator } from "./translator.ts";

export function noteDefinition(round: Round, definition: Definition, model: Model): void {
  const { script, statement, id } = definition;
  const place = { file: script.file.path, offset: rangeOf(statement).start };
  const whole = resolved(model) ?? model;
  const isKept =
    whole.kind === "wrapper" && whole.name === "unchanged" && formOf(whole.item) === "reader";
  const form = isKept ? "reader" : formOf(whole);
  const after = round.nameOf(definition);
  const named = after === id.name ? `a ${form}` : `the ${form} \`${after}\``;
  round.observations.push({
    ...place,
    rule: "definition",
    form,
    message: `\`${id.name}\` becomes ${named}.`,
  });
  const holder = round.decisions.wrapped.get(definition);
  if (holder !== undefined) {
    const message = `\`${id.name}\` stays as a wrapper around \`${after}\`, because ${holder}.`;
    round.observations.push({ ...place, rule: "kept-wrapper", message });
  }
  round.migrations.push({
    ...place,
    direction: "decode",
    before: id.name,
    after,
    failure: "throws",
    parameters: definition.parameters.length,
    inputAt: definition.input?.index,
    obstacle: obstacleToRunning(round, definition),
    model,
  });
}

function obstacleToRunning(round: Round, definition: Definition): string | undefined {
  const { script, id, kind, input, parameters, library } = definition;
  if (!script.isTopLevel(definition.binding)) return "it is not at the top level of its module";
  if (kind === "value" && library?.thrower === "verify") return undefined;
  if (!round.catalogue.isCallable(script, id) || round.decisions.unwrappable.has(definition))
    return "it is no plain function, so it is run only through the decoders that use it";
  const canBeMadeUp = (it: Parameter): boolean =>
    !!it.id.typeAnnotation && /^:\s*string$/.test(script.slice(it.id.typeAnnotation));
  return input?.key || kind === "factory" || !parameters.every(canBeMadeUp)
    ? ONLY_THROUGH_USERS
    : undefined;
}

/** Reports legacy code outside any definition. `decoder` is what it runs, if anything. */
export function noteUse(
  { script, place, round }: Translator,
  node: t.Node,
  decoder: t.Node | undefined,
  throws: boolean,
): void {
  if (place.inCodec) return;
  const where = { file: script.file.path, offset: rangeOf(node).start };
  const subject = describe(decoder ?? node, script.text);
  const message = decoder
    ? `This use of ${subject} moves to its codec.`
    : `${subject} moves to the runtime's failure.`;
  round.observations.push({ ...where, rule: "use", message });
  if (throws)
    round.observations.push({
      ...where,
      rule: "still-throws",
      message: `${subject} still throws on bad data here.`,
    });
}

export function manualFindings(round: Round): Observation[] {
  const { decisions, catalogue } = round;
  const opaque = [...round.opaque].map(([node, it]) => [node, { ...it, name: undefined }] as const);
  const left = [...decisions.leftovers, ...opaque].flatMap(
    ([node, { script, name, reason }]): Observation[] => {
      if (reason === undefined) return [];
      const message = `${name ? `\`${name}\`` : "This code"} stays, because ${reason}.`;
      return [
        { file: script.file.path, offset: rangeOf(node).start, rule: "throwing-decoder", message },
      ];
    },
  );
  const others = [...catalogue.survey.scripts].flatMap((script) =>
    survivors(round, script)
      .filter(({ node }) => !round.stays(script, node))
      // A type that is inferred from a decoder stays only with that decoder, which has its finding.
      .filter(({ member }) => !member.library.inferTypes.includes(member.name))
      .map(({ node, member }): Observation => ({
        file: script.file.path,
        offset: rangeOf(node).start,
        rule: "library-remains",
        message: `${describe(node, script.text)} has no counterpart, so ${member.library.name} stays.`,
      })),
  );
  return [...left, ...others];
}

/** One finding for each import of a library in a version that has no table. */
export function unsupportedVersions({ survey }: Catalogue): Observation[] {
  return [...survey.scripts].flatMap((script) =>
    importsOfLibraries(survey, script)
      .filter(({ name }) => !survey.libraryFor(script, name))
      .map(({ name, node }): Observation => {
        const { path } = script.file;
        const found = describeVersions(name, versionsOf(survey.project, path, name));
        const known = libraries.filter((it) => it.name === name).map((it) => it.versions);
        const message = `This use of ${name} stays, because ${found}. recodec migrates ${known.sort().join(" and ")}.`;
        return { file: path, offset: rangeOf(node).start, rule: "unsupported-version", message };
      }),
  );
}

/** A notice for each handler that looks into the text of a migrated library's errors. */
export function changedTexts({ catalogue }: Round): Observation[] {
  const moved = catalogue.definitions.filter((it) => it.library);
  const users = [...new Set(moved.map((it) => it.script.file.path))];
  const handlers = users.length > 0 ? textSearches(catalogue.survey.project, users) : [];
  const reads = handlers.filter((it) =>
    moved.some(({ script, statement }) => it.covers(script, statement)),
  );
  return [
    ...new Map(reads.map(({ inspection }) => [inspection?.node, inspection])).values(),
  ].flatMap((it): Observation[] =>
    it
      ? [
          {
            file: it.script.file.path,
            offset: rangeOf(it.node).start,
            rule: "reads-message",
            message: "This handler looks into the error's text.",
          },
        ]
      : [],
  );
}
