import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { isInert, isLiteralData } from "../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import { isUndefined } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Member, Model } from "../../../src/model/model.ts";
import {
  isInherited,
  itemOfOption,
  mayTakeNull,
  omittingNone,
  plainField,
  withItsDefault,
  withOwnKeys,
} from "../meanings.ts";
import { builtinAt, modelOf, releaseAt, stopEarly, type Site } from "./models.ts";
import { holds, type Field, type RecordSketch, type Sketch } from "./sketch.ts";

export function recordModel(site: Site, record: RecordSketch): Model {
  const fields = fieldsOf(site, record, []);
  if (record.readsAll)
    stopEarly(
      site,
      fields.slice(1).map((it) => it.sketch),
    );
  return {
    kind: "object",
    layout: "named",
    anyInput: false,
    members: withOwnKeys(fields.map((it) => memberOf(site, it))),
  };
}

/** A value has the fields of its spreads as its own, so its codec lists them again. */
function fieldsOf(site: Site, record: RecordSketch, around: readonly Sketch[]): Field[] {
  const inherited = record.spreads.flatMap((spread) => {
    const calls = spread.kind === "pair" ? [spread.decode, spread.encode] : [spread];
    const [first, ...others] = calls.map((it) =>
      it.kind === "call" ? site.migrator.calledBy(site.script, it) : undefined,
    );
    const isOne = first?.signature.parameters.length === 0 && others.every((it) => it === first);
    if (!isOne || first.sketch.kind !== "record" || around.includes(first.sketch)) {
      throw new Unsupported("it spreads a record whose fields are not known");
    }
    const isInScope =
      first.script === site.script && site.script.isTopLevel(first.coders[0].binding);
    if (!isInScope && holds(first.sketch, namesAnything)) {
      throw new Unsupported(
        "it spreads a record whose fields use names that are not in scope here",
      );
    }
    return fieldsOf(site, first.sketch, [...around, record]);
  });
  return [...inherited, ...record.fields];
}

function namesAnything(sketch: Sketch): boolean {
  if (sketch.kind !== "record") return sketch.kind === "call";
  return sketch.fields.some((it) => typeof it.absence?.gives === "object");
}

function memberOf(site: Site, field: Field): Member {
  const { name, key, absence } = field;
  const { gives, skipsUndefined } = absence ?? { gives: "error", skipsUndefined: false };
  // The ladder itself shows what becomes of an absent key, whatever release is installed.
  const release = { ...releaseAt(site), omitsNone: gives !== "null", skipsUndefined };

  const content = contentIfOmitted(site, field);
  const item = content ? omittingNone(release, content) : modelOf(site, field.sketch);
  if (
    key === "__proto__" ||
    (absence && isInherited(key) && (gives !== "error" || skipsUndefined))
  ) {
    throw new Unsupported(
      `the library finds the key of \`${name}\` on every object, so it is never absent`,
    );
  }
  if (content && absence && gives === "error") {
    throw new Unsupported(`it leaves out the key of \`${name}\`, and cannot read it back`);
  }
  if (typeof gives === "string") {
    return { name, key, model: content || !absence ? item : plainField(release, item) };
  }
  if (content && isUndefined(gives)) return { name, key, model: item };
  return { name, key, model: withItsDefault(release, withDefault(site, item, gives)) };
}

/** The model of what is in an option, if the field's None is an absent key. */
function contentIfOmitted(site: Site, { name, sketch, dropsNull }: Field): Model | undefined {
  const { omitsNone } = releaseAt(site);
  const isOption = sketch.kind === "builtin" && sketch.name === "option";
  const item =
    isOption && (omitsNone || dropsNull)
      ? itemOfOption(
          builtinAt(
            site,
            sketch,
            sketch.args.map((it) => modelOf(site, it)),
          ),
        )
      : undefined;
  if (dropsNull && (omitsNone || !item || mayTakeNull(item))) {
    throw new Unsupported(`it also leaves out \`${name}\` where its value is written as null`);
  }
  return item;
}

/** A ladder evaluates a default at every read, whether or not the key is there. */
function withDefault(site: Site, item: Model, node: t.Node): Model {
  const value = site.copy(node);
  if (isLiteralData(node)) return { kind: "withDefault", item, value };
  const make = Code.fn([], asBody(site.script, node, value));
  return { kind: isInert(node) ? "withDefault" : "withEagerDefault", item, value: make };
}
