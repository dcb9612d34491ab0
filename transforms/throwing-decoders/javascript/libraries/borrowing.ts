// The members of one object, as a part of another.
import type * as t from "@babel/types";
import { isIdentifierName, keyOf } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code, isKind } from "../../../../src/model/code.ts";
import { reference, type Member, type Model } from "../../../../src/model/model.ts";
import { partsOf } from "../../../../src/model/properties.ts";
import { referenceTo } from "../expressions.ts";
import { targetFor } from "../instances.ts";
import type { Operands } from "./operands.ts";

interface Borrowed {
  readonly members: readonly Member[];
  /** The wrappers around the object. */
  readonly layers: readonly string[];
}

/** The object that an operand makes, to make another from. */
export function objectIn(o: Operands, index: number): Borrowed {
  const { script, round } = o.from;
  const [node, given] = [o.node(index), o.decoder(index)];
  const object = unwrapped(o, node, given);
  if (given.kind !== "reference") return object;
  const definition = round.catalogue.use(script, node)?.definition;
  const isNear =
    definition?.script === script &&
    !round.catalogue.actsWhenBuilt(script, definition.value) &&
    !script.enclosingFunction(o.site) &&
    !o.from.place.call;
  if (!isNear && object.members.some((it) => namesCode(it.model)))
    return { ...object, members: named(given.code, object.members) };
  // Their comments stay where they are.
  return {
    ...object,
    members: object.members.map(({ name, key, model }) => ({ name, key, model })),
  };
}

/** The members of `base` in `{ ...base }`, where that is a definition, and of `{ ...user.fields }`. */
export function spreadMembers(o: Operands, node: t.Node): readonly Member[] | undefined {
  const { from, library } = o;
  if (!library.members) return undefined;
  const use = from.catalogue.use(from.script, node);
  const isShape = use?.definition.value.type === "ObjectExpression";
  const given = isShape
    ? use.definition.library === library && referenceTo(from, use)
    : node.type === "MemberExpression" &&
      keyOf(node) === (library.membersKey ?? null) &&
      from.isDecoder(node.object) &&
      o.decoder(node.object);
  if (!given) return undefined;
  const { members } = unwrapped(o, node, given);
  if (members.some((it) => it.key !== it.name)) o.refuse("has a member under another key", node);
  // A partial record of runtypes 6 lists its members as they were before.
  if (!isShape && members.every((it) => isWrapper(it.model, "maybe")))
    o.refuse("may or may not hold optional members", node);
  return given.kind === "reference" ? named(given.code, members) : members;
}

function unwrapped(o: Operands, node: t.Node, given: Model): Borrowed {
  const layers: string[] = [];
  let model = given.kind === "reference" ? given.target.model : given;
  while (
    isWrapper(model, "asIs", "exhaustive", "rejectBuiltIns", "rejectUnknown", "keepUnknown") ||
    (model?.kind === "cast" && model.by === "readonly")
  ) {
    layers.push(model.kind === "cast" ? "readonly" : model.name);
    model = model.item;
  }
  if (model?.kind !== "object") o.doubt("is not known to be an object", node);
  return { members: model.members, layers };
}

/** The members as the runtime gives them for the codec of this name. */
function named(object: Code, members: readonly Member[]): Member[] {
  const memberOf = { code: Code.runtime("membersOf", [object]), count: members.length };
  return members.map(({ name, key, model }) => {
    const step = isIdentifierName(name) ? `.${name}` : ["[", Code.literal(name), "]"];
    return {
      name,
      key,
      model: { ...reference([memberOf.code, step], targetFor(model)), memberOf },
    };
  });
}

/** Whether a model names something, and so may mean nothing in another place. */
function namesCode(it: Model): boolean {
  return (
    ("code" in it && !(it.kind === "reference" && isKind(it.code, "runtime"))) ||
    "spellings" in it ||
    "value" in it ||
    "fallback" in it ||
    it.kind === "cast" ||
    partsOf(it).some(namesCode)
  );
}
