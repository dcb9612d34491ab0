// The way back from a value to code, which is to stand in the place of what was evaluated.
import { core } from "../../../languages/rescript/application.ts";
import { capturedName } from "../../../languages/rescript/capture.ts";
import { isShareable } from "../../../languages/rescript/evaluation.ts";
import { presumed, referenceIn } from "../../../languages/rescript/names.ts";
import { qualifierOf } from "../../../languages/rescript/qualifiers.ts";
import { sourceOf } from "../../../languages/rescript/source.ts";
import { identifier, tag } from "../../../languages/rescript/spelling.ts";
import { standardNames, standardPath } from "../../../languages/rescript/standard-calls.ts";
import type { Expression, Identifier, Node } from "../../../languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is, pathText } from "../../../languages/rescript/tree.ts";
import { contains, outermost } from "../../../layout/edit.ts";
import { Code } from "../../../model/code.ts";
import type { Comments } from "../../../model/model.ts";
import { arrow, record, tuple } from "../../../model/rescript-code.ts";
import { hole, type Rewriter } from "../../../plan/rescript/rewriter.ts";
import type { Arm } from "../../../simplify/variant.ts";
import type { Interpreter } from "./interpreter.ts";
import {
  giveUp,
  ingredientsOf,
  valueOf,
  variablesIn,
  type Argument,
  type Callable,
  type Data,
  type Place,
  type Text,
  type Value,
} from "./values.ts";

/** The code for the values that only exist once there is an input. */
export type Spellings = ReadonlyMap<Value, Code>;

export function quote(run: Interpreter, value: Value, known: Spellings = new Map()): Code {
  const spelled = known.get(value);
  if (spelled !== undefined) return spelled;
  const inner = (it: Value): Code => quote(run, it, known);
  switch (value.kind) {
    case "literal":
      return Code.literal(value.value);
    case "data":
      return quoteData(run, value, value.items.map(inner));
    case "computed":
      return value.args
        ? Code.call(quotePlace(run, value.place, known), quoteArguments(run, value.args, known))
        : quotePlace(run, value.place, known);
    case "callable":
      return quotePlace(
        run,
        value.args.length === 0 ? value.head : (value.place ?? giveUp()),
        known,
      );
    case "written":
      return quotePlace(run, value.place ?? giveUp(), known);
    default:
      return giveUp();
  }
}

export function quoteArguments(
  run: Interpreter,
  args: readonly Argument[],
  known?: Spellings,
): Code[] {
  return args.map(({ label, value }) => [
    label === undefined ? "" : `~${identifier(label)}=`,
    quote(run, value, known),
  ]);
}

function quoteData(run: Interpreter, data: Data, items: readonly Code[]): Code {
  const { w } = run;
  const { form, name = "", origin, labels = [] } = data;
  const written = (node: Node): string => {
    run.consumed.delete(node);
    const reference = origin?.file === w.file ? referenceIn(node) : undefined;
    const text = reference ? w.source.slice(reference.path) : giveUp();
    const open = run.names.openedBy(w.file, node);
    if (!open || !contains(run.root, open)) return isReachable(run, node) ? text : giveUp();
    return isReachable(run, open.module) ? `${pathText(open.module.path)}.${text}` : giveUp();
  };
  if (form === "tuple") return tuple(items);
  if (form === "array") return Code.array(items);
  if (form === "list") return ["list{", Code.join(", ", items), "}"];
  if (form === "record")
    return record(labels.map((it, index) => [written(it), ": ", items[index] ?? ""]));
  if (form !== "construct") return giveUp();
  const isBuiltIn = !origin || run.names.foreignPath(origin.file, origin.node) === name;
  const head = name.startsWith("#") ? tag(name.slice(1)) : isBuiltIn ? name : written(origin.node);
  const [only, other] = data.items;
  if (!only) return head;
  const opensOnLine = !other && only.kind === "data" && only.form === "record";
  return opensOnLine ? [head, "(", items, ")"] : Code.call(head, items);
}

/** The user's own text, with the values of its variables filled in. */
export function quotePlace(run: Interpreter, place: Place, known: Spellings = new Map()): Code {
  const { w, names } = run;
  const node = core(place.node);
  if (!run.isHome(place)) return quoteForeign(run, place, known);
  const bound = new Set(findAll(node, "variablePattern", "aliasPattern").map((it) => it.name.text));
  const holes = variablesIn(names, { ...place, node }).map(({ node: use, value }) => {
    const { parent } = use;
    // A field of an encoder's input is spelled whole.
    const field = parent?.kind === "fieldAccess" && run.fieldOf(value, parent);
    if (field && known.has(field)) return hole(parent, quote(run, field, known));
    const text =
      value.kind === "literal" && !known.has(value) && foldedAround(run, { ...place, node }, use);
    if (text) return hole(text.node, Code.literal(text.value));
    const hides = (it: Value): boolean =>
      (it.kind === "callable" || it.kind === "computed") &&
      findAll((it.kind === "callable" ? it.head : it.place).node, "identifier").some(
        ({ path }) => path.modules.length === 0 && bound.has(path.name.text),
      );
    if (ingredientsOf(names, value).some(hides)) return giveUp();
    const code = quote(run, value, known);
    const isAtom =
      known.has(value) ||
      (value.kind === "callable" &&
        value.head.node.kind === "identifier" &&
        value.args.length === 0) ||
      value.kind === "literal" ||
      value.kind === "data";
    return hole(use, isAtom ? code : ["(", code, ")"]);
  });
  if (findAll(node, "template").some((it) => it.tag) && holes.length > 0) return giveUp();
  // A pattern or a label cannot be given a module as a value can, so their `open` comes along.
  const users = findAll(
    node,
    "construct",
    "constructPattern",
    "recordField",
    "fieldPattern",
    "fieldAccess",
  );
  const opens = new Set(
    users.flatMap((it) => (w.recogniser.pathOf(it) ? [] : (names.openedBy(w.file, it) ?? []))),
  );
  const carried = [...opens].filter((it) => contains(run.root, it) && !contains(node, it));
  for (const it of carried) if (!isReachable(run, it.module)) giveUp();
  if (!isMovable(run, { ...place, node }, carried)) return quoteForeign(run, place, known);
  const code = w.code(node, outermost(holes));
  const isBlock = carried.length > 0 || (node.kind === "block" && !node.braces);
  const first = carried.toSorted((a, b) => a.start - b.start).map((it) => w.code(it));
  return isBlock ? Code.block([...first, code]) : code;
}

/** The largest string around a variable that is made only of literals, as `"no " ++ key` is. */
function foldedAround(
  run: Interpreter,
  place: Place,
  use: Node,
): { node: Node; value: string } | undefined {
  const [node] = ancestorsOf(use)
    .filter((it) => is(it, "binary", "template"))
    .filter(
      (it) => contains(place.node, it) && foldedText(run, { ...place, node: it }) !== undefined,
    )
    .slice(-1);
  return node && { node, value: foldedText(run, { ...place, node }) ?? "" };
}

function foldedText(run: Interpreter, place: Place): string | undefined {
  const node = core(place.node);
  const inner = (it: Expression | undefined) => (it ? foldedText(run, { ...place, node: it }) : "");
  const value = run.valueAt({ ...place, node });
  const texts =
    node.kind === "binary" && node.operator === "++"
      ? [node.left, node.right].map(inner)
      : node.kind === "template" && !node.tag
        ? node.chunks.flatMap(({ text }, index) => [
            /[^ -~]|\\/.test(text) ? undefined : text,
            inner(node.expressions[index]),
          ])
        : [value?.kind === "literal" ? value.value : undefined];
  return texts.every((it) => typeof it === "string") ? texts.join("") : undefined;
}

/** Code whose names are not in scope here can still be written if all that it does is to word an exception and raise it. */
function quoteForeign(run: Interpreter, place: Place, known: Spellings): Code {
  const { names, w, root } = run;
  const node = core(place.node);
  const inner = (it: Expression): Code => quoteForeign(run, { ...place, node: it }, known);
  const text = foldedText(run, place);
  if (text !== undefined) return Code.literal(text);
  if (node.kind === "binary" && node.operator === "++")
    return [inner(node.left), " ++ ", inner(node.right)];
  if (node.kind === "template" && !node.tag && node.expressions.length > 0) {
    const parts = node.expressions.map((it) => ["${", inner(it), "}"]);
    const texts = node.chunks.map((it) => (it.text.includes("\n") ? giveUp() : it.text));
    return ["`", texts.map((it, index) => [it, parts[index] ?? ""]), "`"];
  }
  if (
    node.kind === "call" &&
    node.args.length > 0 &&
    !node.args.some((it) => it.label) &&
    !run.valueAt({ ...place, node: node.callee })
  )
    return Code.call(
      inner(node.callee),
      node.args.map((it) => inner(it.value)),
    );
  const value = run.valueAt({ ...place, node });
  if (value || !is(node, "identifier", "construct")) return quote(run, value ?? giveUp(), known);

  const meaning = names.resolve(place.file, node);
  const standard = run.standardName({ ...place, node });
  const here = presumed(
    names.lookup(w.file, root, node.kind === "construct" ? "variant" : "value", standard),
  );
  const isStandard =
    raising.some((it) => it.test(standard)) &&
    here?.kind === "foreign" &&
    standardPath(here) === standard;
  const isException = meaning.kind === "definition" && is(meaning.node.parent, "exception");
  const name = isException
    ? (qualifierOf(names, { file: w.file, node: root }, meaning) ?? giveUp()) + meaning.name.text
    : isStandard
      ? standard
      : giveUp();
  return node.kind === "construct" && node.args.length > 0
    ? Code.call(name, node.args.map(inner))
    : name;
}

const raising = [
  standardNames.raise,
  standardNames.fail,
  standardNames.getExn,
  /^(Not_found|Failure|Invalid_argument)$/,
];

/** A value that does not depend on the input. One that can be changed in place would show whether it is shared. */
export function quoteConstant(run: Interpreter, value: Value): Code {
  const isMutable = (it: Value): boolean =>
    it.kind === "computed"
      ? !!it.args || !isShareable(it.place.node)
      : it.kind === "written" ||
        (it.kind === "data" && (it.form === "array" || it.form === "record"));
  return ingredientsOf(run.names, value).some(isMutable) ? giveUp() : quote(run, value);
}

/** `value => f(value)`. An external, a curried function or one with optional arguments may not have the type of that. */
export function quoteApplied(run: Interpreter, fn: Callable, wish = "value"): Code {
  const [name = ""] = namesFor(run, [{ kind: "part" }], fn, [wish]);
  const callee = fn.head.node.kind === "function" ? giveUp() : quotePlace(run, fn.head);
  return arrow(name, Code.call(callee, [...quoteArguments(run, fn.args), name]));
}

/** Whether every name in the code can be written where the evaluated code stands. */
export function isMovable(run: Interpreter, place: Place, opens: readonly Node[] = []): boolean {
  const { w, names, root } = run;
  const isSettled = (use: Node): boolean =>
    w.recogniser.pathOf(use) !== undefined ||
    opens.some((it) => it === names.openedBy(w.file, use)) ||
    (use.kind === "identifier" &&
      (!!valueOf(names, { ...place, node: use }) || qualifies(run, use)));
  const hasInterpolation = [...place.scope.keys()].some(
    (it) => is(it, "variablePattern") && w.source.interpolates(place.node, it.name.text),
  );
  return !hasInterpolation && !capturedName(names, place, { file: w.file, node: root }, isSettled);
}

export function assertMovable(run: Interpreter, place: Place, opens?: readonly Node[]): void {
  if (!isMovable(run, place, opens)) giveUp();
}

function isReachable(run: Interpreter, node: Node): boolean {
  const { w, names, root } = run;
  const there = { file: w.file, node: root };
  return !capturedName(names, { file: w.file, node }, there, (use) => use !== node);
}

/** Has the module written before a name that relies on an `open` which goes with the evaluated code. */
function qualifies(run: Interpreter, use: Identifier): boolean {
  const { w, names, root } = run;
  const open = names.openedBy(w.file, use);
  if (!open || !contains(root, open)) return false;
  const modules = pathText(open.module.path).split(".");
  const written = [...use.path.modules.map((it) => it.text), identifier(use.path.name.text)];
  const meaning = names.lookup(w.file, root, "value", [...modules, ...written].join("."));
  if (meaning.kind !== "definition" || meaning !== names.resolve(w.file, use)) return false;
  run.qualifiers.set(use, modules);
  return true;
}

/** A variable for each of some parts, for the code of a value that uses them. */
export function namesFor(
  run: Interpreter,
  parts: readonly Value[],
  user: Value | undefined,
  wishes: readonly (string | undefined)[] = [],
): string[] {
  const { names, w } = run;
  const ingredients = user ? ingredientsOf(names, user) : [];
  const places = ingredients.flatMap((it) =>
    it.kind === "callable" ? [it.head] : it.kind === "computed" ? [it.place] : [],
  );
  const written = ingredients.flatMap((it) => (it.kind === "written" && it.place) || []);
  const all = [...places, ...written].filter((it) => run.isHome(it));
  const uses = all.flatMap((it) => variablesIn(names, it));
  const taken = new Set(
    all.flatMap(({ node }) => [
      ...findAll(node, "variablePattern", "aliasPattern").map((it) => it.name.text),
      ...findAll(node, "identifier")
        .filter((it) => it.path.modules.length === 0 && !uses.some((use) => use.node === it))
        .map((it) => it.path.name.text),
    ]),
  );
  return parts.map((part, index) => {
    const own = uses.find((it) => it.value === part)?.node.path.name.text;
    const choices = [own ?? run.variables.get(part), wishes[index], "value"].filter(
      (it) => it !== undefined && identifier(it) === it && !w.isReserved(it),
    );
    let name = choices.find((it) => it !== undefined && !taken.has(it));
    for (let n = 2; name === undefined; n++) if (!taken.has(`value${n}`)) name = `value${n}`;
    taken.add(name);
    return name;
  });
}

/** The same for two pieces of code that are written alike, and whose variables have the same values. */
export function fingerprintOf(run: Interpreter, place: Place, known?: Spellings): string {
  const values = variablesIn(run.names, place).map((it) => quote(run, it.value, known));
  return JSON.stringify([place.file.path, sourceOf(place.file).slice(place.node), values]);
}

/** A tag, as the user wrote it if that matters: before ReScript 10, the quotes change what text outside ASCII means. */
export function spelledTag(
  { w }: Interpreter,
  { text, node }: Text,
): Pick<Arm, "tag" | "spelling"> {
  if (/^[ -~]*$/.test(text)) return { tag: text };
  return node && ancestorsOf(node).includes(w.source.tree)
    ? { tag: text, spelling: Code.source(node) }
    : giveUp();
}

/** The comments around the entry of a table, or the case of a switch, that has this tag. */
export function commentsAt({ source }: Rewriter, tag: Node): Comments | undefined {
  const above = ancestorsOf(tag);
  const entry = above.find((it) => is(it, "case") || is(it.parent, "list", "array"));
  const list = entry?.parent;
  if (above.at(-1) !== source.tree || !entry || !is(list, "switch", "list", "array"))
    return undefined;
  const entries: readonly Node[] = list.kind === "switch" ? list.cases : list.items;
  const start = list.kind === "switch" ? list.subject.end : list.start;
  const comments = source.commentsAround({ start, end: list.end }, entries)[entries.indexOf(entry)];
  const isFirst = !is(tag.parent, "orPattern") || tag.parent.items[0] === tag;
  const count = comments
    ? comments.above.length + comments.before.length + comments.after.length
    : 0;
  return isFirst && count > 0 ? comments : undefined;
}
