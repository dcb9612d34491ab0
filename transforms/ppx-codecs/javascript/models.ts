import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { Code } from "../../../src/model/code.ts";
import { primitive, type Direction, type Model } from "../../../src/model/model.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { stopsEarlyMessage } from "../effects.ts";
import { builtinModel } from "../meanings.ts";
import type { Release } from "../releases.ts";
import type { Definition } from "./definitions.ts";
import { effectsOf } from "./effects.ts";
import type { Migrator } from "./migrator.ts";
import { recordModel } from "./records.ts";
import { callModel, pairModel } from "./references.ts";
import type { CaseSketch, Sketch } from "./sketch.ts";
import { caseOf, nativeIn } from "./spelling.ts";

/** Where a model will be printed. */
export interface Site {
  readonly migrator: Migrator;
  readonly script: Script;

  readonly node: t.Node;
  readonly directions: readonly Direction[];
  /** The definition that it is a part of. Without one, it is built where it is used. */
  readonly definition?: Definition;
  /** What stands for each parameter of a generic type. */
  readonly parameters: readonly Model[];
  /** The user's functions that are not called as often as before when an input is rejected. */
  readonly cutShort: Set<string>;
  /** An expression of the user's, with the uses in it moved. */
  copy(node: t.Node): Code;
  /** The pairs of the user's functions that the file declares once, by their text. */
  readonly shared: Map<string, Code>;
}

export function releaseAt({ migrator, script }: Site): Release {
  return migrator.eras.release(script);
}

/** Whether a statement has run by the time that the site's codec is built. */
export function isDefined(
  { migrator, script, definition }: Site,
  home: Script,
  statement: t.Node,
): boolean {
  return migrator.planner.hasRun(home, statement, script, definition?.statement);
}

export function modelOf(site: Site, sketch: Sketch): Model {
  const each = (parts: readonly Sketch[]): Model[] => parts.map((it) => modelOf(site, it));
  switch (sketch.kind) {
    case "builtin":
      if (
        sketch.name === "option" &&
        releaseAt(site).omitsNone &&
        site.directions.includes("encode")
      ) {
        throw new Unsupported("spice's encoder of an option gives an option, and not JSON");
      }
      if (["array", "list", "dict"].includes(sketch.name)) stopEarly(site, sketch.args);
      return builtinAt(site, sketch, each(sketch.args));
    case "parameter":
      return site.parameters[sketch.index] ?? primitive("json");
    case "tuple":
      stopEarly(site, sketch.items.slice(1));
      return { kind: "tuple", items: each(sketch.items) };
    case "variant": {
      stopEarly(
        site,
        sketch.cases.flatMap((it) => it.parts.slice(1)),
      );
      const cases = asDeclared(sketch.cases).map((it) => caseOf(it.tag, it.layout, each(it.parts)));
      return { kind: "variant", forms: [sketch.form], cases };
    }
    case "record":
      return recordModel(site, sketch);
    case "inlined":
      throw new Unsupported("it writes a constant that its decoder does not read");
    case "call":
      return callModel(site, sketch);
    case "pair":
      return pairModel(site, sketch.decode, sketch.encode);
  }
}

export function builtinAt(
  site: Site,
  { name }: Sketch & { kind: "builtin" },
  args: readonly Model[],
): Model {
  const { migrator, script } = site;
  const release = releaseAt(site);
  const native = nativeIn(script, release, migrator.eras.hasNumericTags(script));
  const model = builtinModel(release, native, name, args);
  if (model) return model;
  const reason = name.startsWith("int64")
    ? "an int64 needs the compiler's library, and this file does not show where that is"
    : "spice 0.3.0 reverses every array that it reads; upgrade it first";
  throw new Unsupported(reason);
}

/** The libraries go on to read these after an earlier part has failed, and a codec does not. */
export function stopEarly(site: Site, later: readonly Sketch[]): void {
  if (!site.directions.includes("decode")) return;
  for (const { name, isCertain } of later.flatMap((it) =>
    effectsOf(site.migrator, site.script, it),
  )) {
    if (isCertain) {
      throw new Unsupported(
        `\`${name}\` has effects, and would no longer run for the items after a bad one`,
      );
    }
    site.cutShort.add(name);
  }
}

export function cutShortAt({ script, node, cutShort }: Site): Observation[] {
  const message = stopsEarlyMessage([...cutShort].map((it) => `\`${it}\``));
  return cutShort.size > 0 ? [finding(siteOf(script, node), "stops-early", message)] : [];
}

/** The compiler sorts a decoder's cases by name. Numbered constructors still show their order. */
function asDeclared(cases: readonly CaseSketch[]): readonly CaseSketch[] {
  const rank = ({ layout }: CaseSketch): number => {
    const tag =
      layout.kind === "object" ? layout.entries.find(([key]) => key === "TAG")?.[1] : layout;
    const number = tag?.kind === "constant" && typeof tag.value === "number" ? tag.value : 0;
    return layout.kind === "constant" ? number : cases.length + number;
  };
  return cases.toSorted((a, b) => rank(a) - rank(b));
}
