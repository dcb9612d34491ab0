import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import { textSearches } from "../../../src/languages/javascript/errors/dependence.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { formOf, resolved } from "../../../src/model/properties.ts";
import {
  becomes,
  finding,
  keptWrapper,
  movedUse,
  stillThrows,
  type Site,
} from "../../../src/plan/findings.ts";
import { describeVersions, versionsOf } from "../../../src/project/versions.ts";
import type { Migration } from "../../../src/transform/transform.ts";
import { ONLY_THROUGH_USERS } from "../wording.ts";
import type { Catalogue } from "./catalogue.ts";
import { describe, type Definition, type Parameter } from "./definition.ts";
import { kindOf } from "./libraries/library.ts";
import type { Round } from "./round.ts";
import { isWrapper } from "./shapes.ts";
import { staysAlone } from "./sites.ts";
import { needsLibrary } from "./successor.ts";
import { importsOfLibraries, survivors } from "./survivors.ts";
import type { Translator } from "./translator.ts";

export function siteOf(script: Script, node: t.Node): Site {
  return { file: script.file.path, ...rangeOf(node) };
}

export function definitionFindings(
  round: Round,
  definition: Definition,
  model: Model,
): Observation[] {
  const { script, statement, id, library } = definition;
  const site = siteOf(script, statement);
  const whole = resolved(model) ?? model;
  const isKept = isWrapper(whole, "unchanged") && formOf(whole.item) === "reader";
  const after = round.nameOf(definition);
  const migrated = becomes(site, {
    before: id.name,
    after,
    form: isKept ? "reader" : formOf(whole),
  });
  const holder = round.decisions.wrapped.get(definition);
  if (holder === undefined) return [migrated];
  const wrapper = keptWrapper(site, id.name, after, holder.reason);
  if (holder.isReported || !needsLibrary(round.catalogue, definition)) return [migrated, wrapper];
  const message = `\`${id.name}\` still needs ${library?.name}, around \`${after}\`, because ${holder.reason}.`;
  return [migrated, finding(site, "library-remains", message)];
}

export function migrationOf(round: Round, definition: Definition, model: Model): Migration {
  return {
    file: definition.script.file.path,
    offset: rangeOf(definition.statement).start,
    direction: "decode",
    before: definition.id.name,
    after: round.nameOf(definition),
    failure: "throws",
    parameters: definition.parameters.length,
    inputAt: definition.input?.index,
    obstacle: obstacleToRunning(round, definition),
    model,
  };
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

/** The new code for a use of `decoder` outside any definition, with its findings. */
export function notedUse(
  { script, place }: Translator,
  code: Code,
  node: t.Node,
  decoder: t.Node,
  throws: boolean,
): Code {
  if (place.inCodec) return code;
  const [site, subject] = [siteOf(script, node), script.slice(decoder)];
  return Code.noted(code, movedUse(site, subject), ...(throws ? [stillThrows(site, subject)] : []));
}

export function codeStays(
  script: Script,
  node: t.Node,
  reason: string,
  name?: string,
): Observation {
  const message = `${name ? `\`${name}\`` : "This code"} stays, because ${reason}.`;
  return finding(siteOf(script, node), "throwing-decoder", message);
}

export function manualFindings(round: Round): Observation[] {
  const { decisions, catalogue, errors } = round;
  const left = [...decisions.leftovers].flatMap(([node, { script, name, reason }]) =>
    // Code inside other code that stays is a part of that.
    reason === undefined || script.ancestors(node).some((it) => decisions.leftovers.get(it)?.reason)
      ? []
      : [codeStays(script, node, reason, name)],
  );
  const others = [...catalogue.symbols.scripts].flatMap((script) =>
    survivors(round, script)
      .filter(({ node }) => !round.stays(script, node))
      // A type that is inferred from a decoder stays only with that decoder, which has its finding.
      .filter(({ member }) => !member.library.inferTypes?.includes(member.name))
      .filter(
        ({ member }) =>
          kindOf(member) === "utility" ||
          !errors.keepsClass(member.library) ||
          !staysAlone(errors, member),
      )
      .filter(({ node }) => !isInWrapper(round, script, node))
      .map(({ node, member }): Observation => ({
        file: script.file.path,
        offset: rangeOf(node).start,
        rule: "library-remains",
        message: `${describe(node, script.text)} has no counterpart, so ${member.library.name} stays.`,
      })),
  );
  return [...left, ...others, ...errors.findings];
}

/** Whether a node is in what remains of a definition, which has a finding of its own. */
function isInWrapper({ decisions, catalogue }: Round, script: Script, node: t.Node): boolean {
  const statement = script.topStatement(node);
  return [...decisions.wrapped.keys()].some(
    (it) => it.statement === statement && needsLibrary(catalogue, it),
  );
}

/** One finding for each import of a library in a version that has no table. */
export function unsupportedVersions({ symbols }: Catalogue): Observation[] {
  return [...symbols.scripts].flatMap((script) =>
    importsOfLibraries(symbols, script)
      .filter(({ name }) => !symbols.libraryFor(script, name))
      .map(({ name, node }): Observation => {
        const { path } = script.file;
        const found = describeVersions(name, versionsOf(symbols.project, path, name));
        const known = symbols.libraries.filter((it) => it.name === name).map((it) => it.versions);
        const message = `This use of ${name} stays, because ${found}. recodec migrates ${known.sort().join(" and ")}.`;
        return { file: path, offset: rangeOf(node).start, rule: "unsupported-version", message };
      }),
  );
}

/** A notice for each handler that looks into the text of a migrated library's errors. */
export function changedTexts({ catalogue }: Round): Observation[] {
  const moved = catalogue.definitions.filter((it) => it.library);
  const users = [...new Set(moved.map((it) => it.script.file.path))];
  const handlers = users.length > 0 ? textSearches(catalogue.symbols.project, users) : [];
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
