import type { RecordShape } from "../../../src/derive/rescript/derive.ts";
import type { Group } from "../../../src/derive/rescript/group.ts";
import { qualifierOf } from "../../../src/languages/rescript/qualifiers.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { capturedName } from "../../../src/languages/rescript/capture.ts";
import { presumed, type Meaning } from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Expression, Node, TypeReference } from "../../../src/languages/rescript/syntax.ts";
import {
  attributeOf,
  findAll,
  is,
  pathText,
  unwrap,
} from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Direction, Model } from "../../../src/model/model.ts";
import { isBuiltin, type Builtin } from "../functions.ts";
import { builtinModel, type Native } from "../meanings.ts";
import type { Release } from "../releases.ts";
import { isOption, payloadOf } from "./annotations.ts";
import { namesOf, typeOf } from "./function-names.ts";
import { libraryPath } from "./library.ts";
import { pairLink, typeLink, type Called, type Link } from "./link.ts";
import { nativeAt } from "./native.ts";
import type { PpxProject } from "./ppx-project.ts";
import type { Subject } from "./subject.ts";

/** The PPXs know these by their spelling, whatever the names mean. */
const alwaysBuiltIn: Readonly<Record<string, Builtin>> = {
  ...Object.fromEntries(
    (["string", "int", "float", "bool", "unit", "array", "list", "option"] as const).map((it) => [
      it,
      it,
    ]),
  ),
  "Belt.Result.t": "result",
  "Js.Dict.t": "dict",
  "Js.Json.t": "json",
};

/** Only some releases know these. Under the others, a project that builds has functions for them. */
const sometimesBuiltIn: Readonly<Record<string, Builtin>> = {
  int64: "int64",
  bigint: "bigint",
  result: "result",
  "Result.t": "result",
  dict: "dict",
  "Dict.t": "dict",
  "JSON.t": "json",
  "Js.null": "null",
  "Js.Null.t": "null",
  "Null.t": "null",
};

/** Finds the codec of each type that one annotated type names, as its PPX would. */
export class References {
  /** What it takes from other types, to be settled once it is known which of them are migrated. */
  readonly links: Link[] = [];
  /** The `.codec` payloads that are used as they are, without type arguments. */
  readonly pairs: Site<Expression>[] = [];
  readonly #ppx: PpxProject;
  readonly #subject: Subject;
  readonly #release: Release;
  readonly #group: Group;
  readonly #native: Native;

  constructor(ppx: PpxProject, subject: Subject, release: Release, group: Group) {
    this.#ppx = ppx;
    this.#subject = subject;
    this.#release = release;
    this.#group = group;
    this.#native = nativeAt(ppx, subject, release);
  }

  model(site: Site<TypeReference>, args: () => Model[]): Model {
    const custom = payloadOf(site, `${this.#release.family}.codec`);
    if (custom) return this.#custom(custom, args());
    const name = pathText(site.node.path);
    const always = Object.hasOwn(alwaysBuiltIn, name) ? alwaysBuiltIn[name] : undefined;
    if (always) return this.#builtin(site, always, args());
    const mate = this.#mate(site.node, name);
    if (mate) return shaped(mate, this.#group.reference(this.#subject.node, mate.node, args()));

    const targets = this.#subject.directions.flatMap((it) => this.#target(site, it) ?? []);
    if (targets.length < this.#subject.directions.length) {
      const builtin = Object.hasOwn(sometimesBuiltIn, name) ? sometimesBuiltIn[name] : undefined;
      if (builtin) return this.#builtin(site, builtin, args());
      throw new Unsupported(`\`${name}\` has no codec in this project`);
    }
    const link = typeLink(this.#ppx, this.#subject, targets, args());
    this.links.push(link);
    const decoder = targets.find((it) => it.direction === "decode");
    const other = this.#ppx.coderOf(decoder?.meaning)?.subject;
    return other && decoder?.meaning.kind === "definition" ? shaped(other, link.model) : link.model;
  }

  /** An expression of the user's, to be printed beside the subject. */
  code(site: Site<Expression>): Code {
    const { names } = this.#ppx;
    const identifiers = findAll(site.node, "identifier");
    const isLocal = site.file === this.#subject.file;
    const usesGroup = identifiers.some(({ path }) => this.#mate(site.node, typeOf(pathText(path))));
    if (usesGroup) throw new Unsupported("an attribute calls a function of its own `type rec`");
    if ((!isLocal && identifiers.length > 0) || capturedName(names, site, this.#subject)) {
      throw new Unsupported(
        "it spreads a record whose attributes use names that are not in scope here",
      );
    }
    return isLocal ? Code.source(site.node) : sourceOf(site.file).slice(site.node);
  }

  /** A spread's fields stand in for its functions, which holds only if those were derived from them. */
  checkSpreads({ file, node }: Pick<RecordShape, "file" | "node">): void {
    for (const field of node.fields) {
      if (field.kind !== "typeSpread" || field.type.kind !== "typeReference") continue;
      for (const direction of this.#subject.directions) {
        const meaning = this.#lookUp({ file, node: field.type }, direction);
        const spread = this.#ppx.coderOf(meaning)?.subject;
        const body = spread?.node.type;
        if (
          spread?.family !== this.#subject.family ||
          !is(body, "recordType") ||
          spread.node.equation
        ) {
          throw new Unsupported(
            "it spreads a record whose functions were not derived from its fields",
          );
        }
        spread.isUsed = true;
        this.checkSpreads({ file: spread.file, node: body });
      }
    }
  }

  #builtin(site: Site, builtin: Builtin, args: readonly Model[]): Model {
    const [item] = is(site.node, "typeReference") ? site.node.args : [];
    const writes = this.#subject.directions.includes("encode");
    if (this.#release.splitsOptions && builtin === "dict" && isOption(item) && writes) {
      throw new Unsupported("spice leaves the Nones out of a dictionary, and no codec does");
    }
    const model = builtinModel(this.#release, this.#native, builtin, args);
    if (model) return model;
    throw new Unsupported("spice 0.3.0 reverses every array that it reads; upgrade it first");
  }

  #custom(payload: Site<Expression>, args: readonly Model[]): Model {
    const node = unwrap(payload.node);
    const [, name = ""] =
      /^Codecs\.(\w+)$/.exec(libraryPath(this.#ppx, { ...payload, node }) ?? "") ?? [];
    if (isBuiltin(name)) return this.#builtin(payload, name, args);
    const code = this.code(payload);
    const site = { ...payload, node };
    if (args.length === 0) this.pairs.push(site);
    const link = pairLink(this.#ppx, this.#subject, site, code, args);
    this.links.push(link);
    return link.model;
  }

  /** The annotated type of this name in the subject's own `type rec`, if the node is inside that. */
  #mate(node: Node, name: string | undefined): Subject | undefined {
    const { parent } = this.#subject.node;
    if (!is(parent, "types") || !parent.recursive) return undefined;
    if (node.start < parent.start || parent.end < node.end) return undefined;
    const declaration = parent.declarations.find((it) => it.name.text === name);
    return declaration && this.#ppx.subjectAt(declaration);
  }

  #lookUp({ file, node }: Site<TypeReference>, direction: Direction): Meaning {
    const name = this.#calledFor(node, pathText(node.path), direction);
    return this.#ppx.names.lookup(file, node, "value", name);
  }

  /** The function that the PPX calls for a type: the plain one only where the subject is an alias. */
  #calledFor(node: TypeReference, type: string, direction: Direction): string {
    const [plain = "", nested = plain] = namesOf(this.#release, type, direction);
    return node.parent === this.#subject.node ? plain : nested;
  }

  #target(site: Site<TypeReference>, direction: Direction): Called | undefined {
    const { names } = this.#ppx;
    const meaning = this.#lookUp(site, direction);
    const found = presumed(meaning);
    if (found?.kind === "foreign" || (!found && this.#isSurelyAbsent(site))) return undefined;
    const name = this.#calledFor(site.node, site.node.path.name.text, direction);
    const written = site.node.path.modules.map((it) => `${it.text}.`).join("");
    const { file, node } = this.#subject;
    const here = presumed(names.lookup(file, node, "value", written + name));
    const isSame = here === found && (found !== undefined || site.file === file);
    const qualifier = isSame ? written : found && qualifierOf(names, this.#subject, found);
    if (qualifier !== undefined) return { direction, meaning, qualifier, name };
    throw new Unsupported(
      `it spreads a record that uses \`${written + name}\`, which is hidden here`,
    );
  }

  /** A function that was not found may still come from a functor, or from a module that is included. */
  #isSurelyAbsent({ file, node }: Site<TypeReference>): boolean {
    const type = presumed(this.#ppx.names.resolve(file, node));
    return type !== undefined && (type.kind === "foreign" || !/\binclude\b/.test(type.file.text));
  }
}

/** Notes that a reference rejects null, where the declaration of its type shows that. */
function shaped({ node, handWritten }: Subject, model: Model): Model {
  const body = node.equation ?? node.type;
  const builtin = is(body, "typeReference") && body.attributes.length === 0 && pathText(body.path);
  const rejects =
    is(body, "recordType", "variantType", "polyVariantType", "tupleType") ||
    ["string", "int", "float", "bool", "array", "list", "Js.Dict.t"].includes(builtin || "");
  // A hand-written enum has the user's own words for an absent key.
  const isPlain = rejects && !attributeOf(node, "unboxed") && handWritten.length === 0;
  return isPlain && model.kind === "reference" ? { ...model, rejectsNull: true } : model;
}
