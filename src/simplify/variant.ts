// A decoder that reads a string, and chooses by it what else to read, is a variant or an enum.
import { isKind, type Code } from "../model/code.ts";
import type { Case, Member, Model, VariantModel } from "../model/model.ts";
import { partsOf, readsAsDict, resolved } from "../model/properties.ts";
import {
  itemsIn,
  keysIn,
  modelOfConstruction,
  modelOfRead,
  under,
  within,
  type Construction,
  type Step,
} from "./construction.ts";
import { memberOf } from "./record.ts";

export interface Arm extends Pick<Case, "spelling" | "aliases" | "comments"> {
  readonly tag: string;
  /** All that is read after the tag. */
  readonly value: Construction;
}

export interface TagSwitch extends Pick<VariantModel, "unknownTag" | "unknownCase" | "otherwise"> {
  /** Where the tag is. */
  readonly path: readonly Step[];
  readonly arms: readonly Arm[];
  /** An unknown tag fails in the user's words, which under a key would gain that key's path. */
  readonly hasOwnMessage?: boolean;
}

type Payload = Pick<Case, "parts" | "build" | "shape" | "annotation" | "convert">;
type Wire = Pick<VariantModel, "forms" | "tagKey" | "contentKey" | "anyLength" | "missingItem">;

interface Form extends Wire {
  payloadOf(value: Construction): Payload | undefined;
}

export function variantOf({
  path,
  arms,
  hasOwnMessage,
  ...fallbacks
}: TagSwitch): Model | undefined {
  const readsNoMore = arms.every(({ value }) => value.reads.length === 0 && !value.array);
  const staysAtTop = hasOwnMessage === true || fallbacks.otherwise !== undefined;
  const isEnum = readsNoMore && (!staysAtTop || path.length === 0);
  const place = keysIn(isEnum ? path : path.slice(0, -1));
  if (!place || (staysAtTop && place.length > 0)) return undefined;
  const values = arms.flatMap(({ value }) => seenFrom(place, value) ?? []);
  const step = path.at(-1);
  const form = isEnum
    ? stringForm
    : typeof step === "string"
      ? (adjacentForm(step, values) ?? taggedForm(step))
      : step === 0 && arrayForm(values);
  if (!form || values.length < arms.length) return undefined;
  const { payloadOf, ...wire } = form;
  const cases = arms.flatMap(({ value, ...arm }): Case[] => {
    const held = payloadOf(seenFrom(place, value) ?? value);
    return held ? [{ ...arm, ...held }] : [];
  });
  if (cases.length === 0 || cases.length < arms.length) return undefined;
  return under(place, { kind: "variant", ...wire, ...fallbacks, cases });
}

/** Tags that are read alike are one case. */
export function withAliases(all: readonly Arm[]): Arm[] {
  const arms: (Arm & { aliases: string[] })[] = [];
  for (const arm of all) {
    const { tag, value, comments } = arm;
    const twin = arms.find((it) => !(comments && it.comments) && isSameCase(it.value, value));
    if (twin) Object.assign(twin, { aliases: [...twin.aliases, tag] }, comments && { comments });
    else arms.push({ ...arm, aliases: [] });
  }
  return arms;
}

function isSameCase(a: Construction, b: Construction): boolean {
  const text = ({ reads, array, build, convert }: Construction): string =>
    JSON.stringify([reads, array, build, convert], (key, it: unknown) =>
      key === "target" ? undefined : it,
    );
  return text(a) === text(b);
}

function seenFrom(place: readonly Step[], value: Construction): Construction | undefined {
  const reads = value.reads.flatMap((it) => within(place, it) ?? []);
  const array = value.array && within(place, value.array);
  const isInside = reads.length === value.reads.length && !array === !value.array;
  return isInside ? { ...value, reads, array } : undefined;
}

const stringForm: Form = { forms: ["string"], payloadOf: (value) => payload(value, []) };

function arrayForm(values: readonly Construction[]): Form | undefined {
  const [first] = values;
  const anyLength = first?.array?.length === undefined;
  const missingItem = values.find((it) => it.array?.missingItem !== undefined)?.array?.missingItem;
  const payloadOf: Form["payloadOf"] = (value) => {
    const { array, reads } = value;
    if (!array || array.path.length > 0 || anyLength !== (array.length === undefined))
      return undefined;
    const items = itemsIn(reads, array, 1);
    const isAlike = reads.length === 0 || array.missingItem === missingItem;
    return items && isAlike ? payload(value, items.map(argument)) : undefined;
  };
  return { forms: ["array"], anyLength, missingItem, payloadOf };
}

/** Only where some payload is an array of arguments. The tagged form can say all the others. */
function adjacentForm(tagKey: string, values: readonly Construction[]): Form | undefined {
  const [contentKey] = values.find((it) => it.array)?.array?.path ?? [];
  if (typeof contentKey !== "string" || contentKey === tagKey) return undefined;
  const payloadOf: Form["payloadOf"] = (value) => {
    const content = seenFrom([contentKey], value);
    // The runtime would read an object for parts that have labels.
    if (!content || content.hasLabels) return undefined;
    const { array, reads } = content;
    const items = array ? itemsIn(reads, array, 0) : reads.flatMap((it) => modelOfRead(it) ?? []);
    const fits = array
      ? array.path.length === 0 && array.length !== undefined && array.length > 1
      : reads.length <= 1 && items?.length === reads.length;
    return items && fits ? payload(value, items.map(argument)) : undefined;
  };
  const form: Form = { forms: ["adjacent"], tagKey, contentKey, payloadOf };
  return values.every(payloadOf) ? form : undefined;
}

function taggedForm(tagKey: string): Form {
  const payloadOf: Form["payloadOf"] = (value) => {
    if (value.array) {
      const whole = modelOfConstruction(value);
      const reads = whole ? [{ path: [], model: whole }] : undefined;
      return reads && payloadOf({ reads, build: { kind: "part", index: 0 }, hasLabels: false });
    }
    const members = value.reads
      .flatMap((it) => modelOfRead(it) ?? [])
      .map((it) => memberOf("", it));
    if (members.length < value.reads.length || members.some((it) => meetsTag(it, tagKey)))
      return undefined;
    const parts = members.map(({ key, model }) => ({ key, model, isWhole: key === undefined }));
    return payload(value, parts);
  };
  return { forms: ["tagged"], tagKey, payloadOf };
}

/** The runtime refuses a payload that names the tag's key, and hides that key from a dictionary. */
function meetsTag({ key, model }: Pick<Member, "key" | "model">, tagKey: string): boolean {
  if (key !== undefined) return key === tagKey || typeof key !== "string";
  const node = resolved(model);
  if (!node || readsAsDict(node) || (node.kind === "wrapper" && node.name === "lazy")) return true;
  const meets = (members: readonly Pick<Member, "key" | "model">[]): boolean =>
    members.some((it) => meetsTag(it, tagKey));
  if (node.kind === "object") return meets(node.members);
  if (node.kind === "at") return meets([{ key: node.path[0], model: node.item }]);
  return meets(partsOf(node).map(argument));
}

function argument(model: Model): Case["parts"][number] {
  return { key: undefined, model };
}

function payload(value: Construction, parts: Case["parts"]): Payload {
  const { build, shape, annotation, convert } = value;
  const [only] = parts;
  // Inside its part, a message of the user's would gain that part's path.
  if (convert && only && isKind(build, "part") && !convert.mayFail && !only.isWhole)
    return { parts: [{ ...only, model: { kind: "map", item: only.model, ...convert } }], build };
  const code: Code | undefined = convert?.code;
  return { parts, build, shape, annotation, convert: code };
}
