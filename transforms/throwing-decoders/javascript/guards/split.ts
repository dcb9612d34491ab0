// A function that checks its input and then goes on: a codec for the checks, and the names that
// the remaining statements take from its value.
import type * as t from "@babel/types";
import { freeBindings } from "../../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  encloses,
  isIdentifierName,
  keyOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper, needsItsKey } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { objectOf } from "../../../../src/model/values.ts";
import { takesUnknown } from "../../../../src/read/javascript/declared-types.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import {
  samePath,
  startsWith,
  type Mention,
  type Path,
} from "../../../../src/read/javascript/paths.ts";
import { parameterName } from "../callbacks.ts";
import { Assembly } from "./assembly.ts";
import { mayStandAt } from "./expected-types.ts";
import type { Flow } from "./flow.ts";
import { giveUp, keyFor, memberName } from "./input.ts";
import { settleTypes, type Casts } from "./part-types.ts";
import { stepsOf, type Entry, type Value } from "./steps.ts";

export interface Split extends Naming {
  readonly model: Model;
  /** The value is the input itself, and not an object of its parts. */
  readonly isWhole: boolean;
  /** The remaining code needs the type `any`, which the input had. */
  readonly needsAny: boolean;
  /** The model that gives each part that the remaining code reads. */
  readonly values: ReadonlyMap<t.Node, Model>;
}

interface Naming {
  /** What binds the model's value. Undefined if the remaining code takes nothing from it. */
  readonly pattern: Code | undefined;
  readonly variables: readonly string[];
  /** New text for the expressions that read the input or a result. */
  readonly renamed: Map<t.Node, string>;
}

/** The steps of a flow so far as one model, which gives all that `tail` needs of the input, and the results of its `calls`. */
export function splitAt(flow: Flow, tail: readonly t.Node[], calls: readonly Entry[] = []): Split {
  const { names, root, steps, others } = flow;
  const { script } = names.from;
  const isTaken = (node: t.Node): boolean => calls.some((it) => it.node && encloses(it.node, node));
  const mentions = tail
    .flatMap((it) => names.mentionsIn(it))
    .filter((it) => !isTaken(it.node))
    .map((it) => checkedPart(flow, it));
  const variables = [...flow.results].map(([{ identifier }, value]) => ({
    name: identifier.name,
    value,
    node: identifier,
  }));
  const held = [...variables, ...calls].map((it) => underItsKey(flow, it));
  for (const part of ["name", "variable"] as const)
    if (new Set(held.map((it) => it[part])).size < held.length) giveUp();
  const isPlain = ({ path }: Mention): boolean =>
    startsWith(path, root) &&
    path
      .slice(root.length)
      .every((it, depth) => keyFor(it) === it || (depth === 0 && names.defaults.has(it)));
  if (
    (flow.assumed.size === 0 && steps.every((it) => it.kind === "read" || it.computes)) ||
    !mentions.every(isPlain) ||
    tail.some((it) => [...freeBindings(script, it)].some((free) => names.absorbed.has(free))) ||
    held.some((it) => stepsOf(it.value).length === 0)
  )
    giveUp();

  const isShallow = mentions.length === 0 && steps.every((it) => samePath(it.path, root));
  const [sole] = isShallow && held.length === 1 && !others ? held : [];
  const isWhole =
    mentions.some((it) => samePath(it.path, root)) || (isShallow && held.length === 0);
  const hasDefault = mentions.some(({ path }) => path.some((it) => names.defaults.has(it)));
  if ((isWhole && (held.length > 0 || others)) || ((isWhole || others) && hasDefault)) giveUp();
  const casts: Casts = new Map();
  const build = (): { model: Model; assembly: Assembly } => {
    const assembly = new Assembly(flow);
    const value =
      sole?.value ?? (isWhole ? partOf(root, casts) : recordOf(flow, root, mentions, casts, held));
    return { model: assembly.whole(root, value), assembly };
  };
  const needsAny =
    script.typescript &&
    !settleTypes(flow, mentions, casts, (path) => build().assembly.modelAt(path));
  const built = build();
  const { assembly } = built;
  const model =
    isWhole && script.typescript && !needsAny
      ? typedWhole(flow, mentions, built.model, assembly)
      : built.model;

  const naming = isWhole ? wholeName(flow, tail, mentions) : patternOf(flow, tail, mentions, held);
  const { renamed } = naming;
  for (const node of tail.flatMap((it) => descendants(it))) {
    const id = script.binding(node)?.identifier;
    const isOthers = !!others && id === others.id;
    if (isOthers && script.typescript && !mayStandAt(names.from, node, objectOf([]))) giveUp();
    const call = calls.find((it) => it.node === node);
    if (call) renamed.set(node, call.name);
    if (isOthers || variables.some((it) => it.node === id)) renamed.set(node, script.slice(node));
  }
  for (const [node, name] of [...renamed]) {
    const parent = script.parent(node);
    if (
      parent?.type === "ObjectProperty" &&
      !parent.shorthand &&
      parent.value === node &&
      keyOf(parent) === name
    )
      renamed.set(parent, name);
  }
  const values = new Map<t.Node, Model>(
    calls.flatMap(({ node }) => (node ? [[node, primitive("json")] as const] : [])),
  );
  for (const { node, path } of mentions) {
    const part = assembly.modelAt(path);
    if (part) values.set(node, part);
  }
  return {
    ...naming,
    ...(sole && { pattern: sole.name }),
    model: others ? keepingOthers(model, others.keys) : model,
    isWhole,
    needsAny,
    values,
  };
}

/** The input as it is has one type, which says nothing of what the checks of its keys have shown. */
function typedWhole(
  { names: { from }, root }: Flow,
  mentions: readonly Mention[],
  model: Model,
  assembly: Assembly,
): Model {
  const isNarrowed = ({ node, path }: Mention): boolean => {
    const part = path.length > root.length && assembly.modelAt(path);
    return !!part && keepsType(part) && !mayStandAt(from, node, primitive("json"));
  };
  if (!mentions.some(isNarrowed)) return model;
  const checks = model.kind === "cast" ? model.item : model;
  const isKept = ({ node, path }: Mention): boolean =>
    path.length > root.length
      ? isNarrowed({ node, path })
      : from.script.parent(node)?.type === "SpreadElement" || takesUnknown(from, node);
  if (isWrapper(checks, "unchanged") && mentions.every(isKept)) return wrap("asIs", checks.item);
  return model.kind === "cast" && !declaresUnknowns(model) ? model : giveUp();
}

function declaresUnknowns({ type }: Model & { kind: "cast" }): boolean {
  return typeof type === "string" && /\bunknown\b/.test(type);
}

/** A result, as the member `name` of the codec's value, and the variable that the remaining code takes it in. */
interface Held extends Entry {
  readonly variable: string;
}

/** Beside `...others`, a member has to take the place of the key that it is read from. */
function underItsKey({ root, others }: Flow, entry: Entry): Held {
  const key = entry.value.kind === "result" ? entry.value.step.path[root.length] : undefined;
  return { ...entry, name: others && key !== undefined ? key : entry.name, variable: entry.name };
}

function wholeName(
  { names, root }: Flow,
  tail: readonly t.Node[],
  mentions: readonly Mention[],
): Naming {
  const wholes = mentions.filter((it) => samePath(it.path, root)).map((it) => it.node);
  const name = names.nameFor(
    root,
    tail,
    wholes,
    mentions.map((it) => it.node),
  );
  const renamed = new Map(
    mentions.map(({ node, path }) => [node, name + readsOf(path.slice(root.length))]),
  );
  return { pattern: mentions.length > 0 ? name : undefined, variables: [name], renamed };
}

function patternOf(
  { names, root, steps, others }: Flow,
  tail: readonly t.Node[],
  mentions: readonly Mention[],
  held: readonly Held[],
): Naming {
  const locals = new Map(held.map(({ name, variable }) => [name, variable]));
  const nodes = [
    ...mentions.map((it) => it.node),
    ...held.flatMap((it) => (it.node && it.node.type !== "Identifier" ? [it.node] : [])),
  ];
  const localOf = (key: string): string => {
    const name =
      locals.get(key) ?? parameterName(names.aliasOf([...root, key]) ?? key, tail, nodes);
    if (!locals.has(key) && [...locals.values()].includes(name)) giveUp();
    locals.set(key, name);
    return name;
  };
  for (const key of others?.keys ?? []) localOf(key);
  const renamed = new Map(
    mentions.map(({ node, path }) => {
      const [key = "", ...deeper] = path.slice(root.length);
      return [node, localOf(key) + readsOf(deeper)];
    }),
  );
  const order = steps.flatMap((it) => it.path[root.length] ?? []);
  const place = (key: string): number => (order.includes(key) ? order.indexOf(key) : order.length);
  const items = [...locals]
    .toSorted(([a], [b]) => place(a) - place(b))
    .map(([key, name]): Code =>
      memberName(key) === name ? name : [Code.key(memberName(key)), ": ", name],
    );
  if (others) items.push(`...${others.id.name}`);
  return {
    pattern: items.length > 0 ? ["{ ", Code.join(", ", items), " }"] : undefined,
    variables: [...locals.values()],
    renamed,
  };
}

function readsOf(keys: Path): string {
  return keys
    .map((it) =>
      isIdentifierName(it) ? `.${it}` : `[${/^\d+$/.test(it) ? it : JSON.stringify(it)}]`,
    )
    .join("");
}

/**
 * The expression up to its first key that has not been checked or read. The rest of it is left to the
 * remaining code, which may not get that far.
 */
function checkedPart(flow: Flow, { node, path }: Mention): Mention {
  const { names, root, steps } = flow;
  if (node.type !== "MemberExpression" || path.length <= root.length) return { node, path };
  const parent = names.from.script.parent(node);
  const isWritten =
    names.script.isAssigned(node) ||
    parent?.type === "UpdateExpression" ||
    (parent?.type === "UnaryExpression" && parent.operator === "delete");
  const isChecked = steps.some((it) => it.kind === "check" && startsWith(it.path, path));
  const isSafe =
    path.length === root.length + 1 &&
    (steps.some((it) => it.kind === "read" && samePath(it.path, root)) ||
      flow.isChecked(root, "object", "array"));
  const isIndex = /^\d+$/.test(path.at(-1) ?? "");
  return !isWritten && !isIndex && (isChecked || isSafe)
    ? { node, path }
    : checkedPart(flow, { node: withoutTypes(node.object), path: path.slice(0, -1) });
}

function partOf(path: Path, casts: Casts): Value {
  const type = casts.get(JSON.stringify(path));
  const value: Value = { kind: "input", path };
  return type === undefined ? value : { kind: "cast", value, type };
}

/** An object of the keys that are checked or mentioned, and of the results, in the order of their steps. */
function recordOf(
  flow: Flow,
  path: Path,
  mentions: readonly Mention[],
  casts: Casts,
  held: readonly Entry[] = [],
): Value {
  const below = (parts: readonly { path: Path }[]): string[] =>
    parts.flatMap((it) => (startsWith(it.path, path) && it.path[path.length]) || []);
  const decoded = below(held.flatMap((it) => stepsOf(it.value)));
  const checked = below(flow.steps).filter((it) => !decoded.includes(it));
  const named = samePath(path, flow.root) ? (flow.others?.keys ?? []) : [];
  const unheld = named.filter((key) => !held.some(({ name }) => name === key));
  const keys = [...new Set([...checked, ...below(mentions), ...unheld])];
  const taken = [...keys.map(memberName), ...held.map((it) => it.name)];
  // Below the top, the remaining code reads a part by its own key.
  const isRenamed = !samePath(path, flow.root) && keys.some((it) => memberName(it) !== it);
  if (isRenamed || new Set(taken).size < taken.length) giveUp();
  const entries = keys.map((key): Entry => {
    const part = [...path, key];
    const inside = mentions.filter((it) => startsWith(it.path, part));
    const isTaken = inside.length === 0 || inside.some((it) => it.path.length === part.length);
    return {
      name: memberName(key),
      value: isTaken ? partOf(part, casts) : recordOf(flow, part, mentions, casts),
      node: undefined,
    };
  });
  const position = ({ name, value, node }: Entry): number => {
    const [first] = stepsOf(value);
    const index = flow.steps.findIndex((it) =>
      node ? it === first : startsWith(it.path, [...path, keys[taken.indexOf(name)] ?? name]),
    );
    return index === -1 ? flow.steps.length : index;
  };
  return {
    kind: "record",
    entries: [...held, ...entries].toSorted((a, b) => position(a) - position(b)),
  };
}

/** The model of `{ a, b, ...others }`, whose value keeps the keys that the pattern does not name. */
function keepingOthers(model: Model, keys: readonly string[]): Model {
  if (model.kind === "withError") return { ...model, item: keepingOthers(model.item, keys) };
  if (model.kind === "pipe")
    return { ...model, items: [model.items[0], keepingOthers(model.items[1], keys)] };
  if (
    model.kind !== "object" ||
    model.first ||
    !model.members.every((it) => it.key === it.name && keys.includes(it.name))
  )
    giveUp();
  // The characters of a string would be among the others, so a member has to refuse that.
  const needsKey = model.members.some(
    (it) => !(it.name in String.prototype) && needsItsKey(it.model),
  );
  return (model.loose === "unchecked" || model.anyInput) && !needsKey
    ? giveUp()
    : wrap("keepUnknown", model);
}
