import type {
  Build,
  CaseShape,
  Dialect,
  Field,
  RecordShape,
  VariantShape,
} from "../../../src/derive/rescript/derive.ts";
import type { Group } from "../../../src/derive/rescript/group.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import {
  isEffectless,
  isInvariant,
  isLiteral,
} from "../../../src/languages/rescript/evaluation.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import { identifier } from "../../../src/languages/rescript/spelling.ts";
import type {
  Expression,
  TypeReference,
  TypeVariable,
} from "../../../src/languages/rescript/syntax.ts";
import { attributeOf, stringValue, unwrap } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Case, Key, Member, Model } from "../../../src/model/model.ts";
import {
  isInherited,
  itemOfOption,
  mayTakeNull,
  omittingNone,
  plainField,
  withItsDefault,
  withOwnKeys,
} from "../meanings.ts";
import type { Release } from "../releases.ts";
import { isOption, payloadOf } from "./annotations.ts";
import type { PpxProject } from "./ppx-project.ts";
import type { References } from "./references.ts";
import type { Subject } from "./subject.ts";

/** What a release of decco or spice makes of one annotated type. */
export class PpxDialect implements Dialect {
  readonly namesShadowedTypes: boolean;
  readonly #ppx: PpxProject;
  readonly #subject: Subject;
  readonly #release: Release;
  readonly #group: Group;
  readonly #references: References;

  constructor(
    ppx: PpxProject,
    subject: Subject,
    release: Release,
    group: Group,
    references: References,
  ) {
    const { warnings } = configOf(ppx.project, subject.file.path).json;
    this.namesShadowedTypes = /\+(A|41)(?!.*-41)/.test(JSON.stringify(warnings ?? ""));
    this.#ppx = ppx;
    this.#subject = subject;
    this.#release = release;
    this.#group = group;
    this.#references = references;
  }

  named(type: Site<TypeReference>, args: () => Model[]): Model {
    return this.#references.model(type, args);
  }

  variable({ node }: Site<TypeVariable>): Model {
    return this.#group.variable(node.name.text);
  }

  record(shape: RecordShape): Model {
    const [only] = shape.fields;
    if (only && this.#isUnboxed()) return this.#unboxed(only.model, shape.build);
    this.#references.checkSpreads(shape);
    // decco writes the fields of spreads before the record's own.
    const fields = shape.fields.toSorted((a, b) => Number(!a.spread) - Number(!b.spread));
    const members = withOwnKeys(fields.map((field) => this.#member(field)));
    const inOrder = fields.every((field, index) => field === shape.fields[index]);
    const build = inOrder ? shape.build() : this.#readingFirst(fields, shape);
    return { kind: "object", layout: "named", anyInput: false, members, build };
  }

  variant(shape: VariantShape): Model {
    const spread = shape.cases.find((it) => it.spread);
    if (spread) throw new Unsupported(`${this.#release.family} cannot spread a variant`);
    if (this.#isUnboxed()) {
      const [only] = shape.cases;
      const [item] = only?.args ?? [];
      if (only?.fields && shape.cases.length === 1) {
        const members = withOwnKeys(only.fields.map((field) => this.#member(field)));
        return { kind: "object", layout: "named", anyInput: false, members, build: only.build() };
      }
      if (only && item && shape.cases.length === 1) return this.#unboxed(item, only.build);
      throw new Unsupported("the PPX reads only the first case of an `@unboxed` variant");
    }
    const aliases = shape.cases.map((it) => payloadOf(it, "spice.as"));
    const isNamed = aliases.some(Boolean);
    const cases = shape.cases.map((it, index): Case => {
      const parts =
        it.fields?.map((field) => this.#member(field)) ??
        it.args.map((model) => ({ key: undefined, model }));
      const tag = isNamed ? this.#alias(it, aliases[index]) : { tag: it.node.name.text };
      return { ...tag, parts, build: it.build() };
    });
    return { kind: "variant", forms: [isNamed ? "string" : "array"], cases };
  }

  #isUnboxed(): boolean {
    return attributeOf(this.#subject.node, "unboxed") !== undefined;
  }

  #unboxed(item: Model, build: Build): Model {
    return { kind: "unboxed", item, build: build() };
  }

  #alias(shape: CaseShape, alias: Site<Expression> | undefined): Pick<Case, "tag" | "spelling"> {
    if (!alias || shape.args.length > 0 || shape.fields) {
      throw new Unsupported("`@spice.as` needs to be on every case, and none may have a payload");
    }
    const text = stringValue(alias.node);
    if (text !== undefined) return { tag: text, spelling: this.#references.code(alias) };
    const number = Number(sourceOf(alias.file).slice(alias.node).replaceAll("_", ""));
    if (Number.isFinite(number)) return { tag: number };
    throw new Unsupported("`@spice.as` holds neither a string nor a number");
  }

  /** A record's fields run in the order of its declaration, so another order needs names for them. */
  #readingFirst(fields: readonly Field[], shape: RecordShape): Code {
    const source = sourceOf(this.#subject.file);
    const nameOf = (field: Field): string =>
      identifier(source.freeName(`${field.node.name.text}Field`));
    return Code.block([
      ...fields.map((field, index) => ["let ", nameOf(field), " = ", Code.part(index)]),
      shape.build(shape.fields.map(nameOf)),
    ]);
  }

  #member(field: Field): Member {
    const { family } = this.#release;
    const name = field.node.name.text;
    if (this.#release.untypedRecords && attributeOf(field.node, "as", "bs.as")) {
      throw new Unsupported(
        `decco ignores the \`@as\` of \`${name}\`, and so decodes a broken record`,
      );
    }
    const fallback = payloadOf(field, `${family}.default`);
    const item = this.#fieldModel(field);
    const bare = item === field.model ? plainField(this.#release, item) : item;
    const key = this.#key(field);
    if (isInherited(key) && (fallback || field.node.optional || mayTakeNull(field.model))) {
      throw new Unsupported(
        `${family} finds the key of \`${name}\` on every object, so it is never absent`,
      );
    }
    const model = fallback
      ? withItsDefault(this.#release, this.#withDefault(item, fallback))
      : bare;
    return { name, key, model };
  }

  #fieldModel(field: Field): Model {
    const { node, model } = field;
    const { family, omitsNone, splitsOptions } = this.#release;
    const writes = this.#subject.directions.includes("encode");
    if (node.optional) {
      if (family === "decco") throw new Unsupported("decco has no codec for a field with `?`");
      if (!omitsNone && writes && mayTakeNull(model)) {
        throw new Unsupported(
          "this release of spice also leaves out a `?` field whose value is written as null",
        );
      }
      return omittingNone(this.#release, model);
    }
    if (!omitsNone || !isOption(node.type)) return model;
    const item = itemOfOption(model);
    if (item) return omittingNone(this.#release, item);
    if (splitsOptions) throw new Unsupported("spice ignores the `.codec` of an option field");
    if (writes) throw new Unsupported("the encoder of this option does not give JSON");
    return { kind: "withDefault", item: model, value: "None" };
  }

  #key(field: Field): Key {
    const key = payloadOf(field, `${this.#release.family}.key`);
    if (!key) return field.node.name.text;
    const text = stringValue(unwrap(key.node));
    // Before ReScript 10, what a string means beyond ASCII depends on its quotes.
    if (text !== undefined && /^[ -~]*$/.test(text)) return text;
    if (isInvariant(this.#ppx.names, key.file, key.node)) return this.#references.code(key);
    throw new Unsupported("its key is computed anew at every read");
  }

  /** The PPX evaluates a default at every read, whether or not the key is there. */
  #withDefault(item: Model, fallback: Site<Expression>): Model {
    const value = this.#references.code(fallback);
    if (isLiteral(fallback.node)) return { kind: "withDefault", item, value };
    if (isEffectless(fallback.node)) return { kind: "withDefault", item, value, perUse: true };
    return { kind: "withEagerDefault", item, value: ["() => ", value] };
  }
}
