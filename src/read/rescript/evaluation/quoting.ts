// The way back from a value to code, which is to stand in the place of what was evaluated.
import { core } from "../../../languages/rescript/application.ts";
import { capturedName } from "../../../languages/rescript/capture.ts";
import { referenceIn } from "../../../languages/rescript/names.ts";
import { identifier, tag } from "../../../languages/rescript/spelling.ts";
import type { Identifier, Node } from "../../../languages/rescript/syntax.ts";
import { findAll, is, pathText } from "../../../languages/rescript/tree.ts";
import { contains } from "../../../layout/edit.ts";
import { Code } from "../../../model/code.ts";
import { record, tuple } from "../../../model/rescript-code.ts";
import { hole } from "../../../plan/rescript/rewriter.ts";
import type { Interpreter } from "./interpreter.ts";
import {
  giveUp,
  ingredientsOf,
  valueOf,
  variablesIn,
  type Argument,
  type Data,
  type Place,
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
  if (!run.isHome(place)) return giveUp();
  const bound = new Set(findAll(node, "variablePattern", "aliasPattern").map((it) => it.name.text));
  const holes = variablesIn(names, { ...place, node }).map(({ node: use, value }) => {
    const { parent } = use;
    // A field of an encoder's input is spelled whole.
    const field = parent?.kind === "fieldAccess" && run.fieldOf(value, parent);
    if (field && known.has(field)) return hole(parent, quote(run, field, known));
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
  assertMovable(run, { ...place, node }, carried);
  const code = w.code(node, holes);
  const isBlock = carried.length > 0 || (node.kind === "block" && !node.braces);
  const first = carried.toSorted((a, b) => a.start - b.start).map((it) => w.code(it));
  return isBlock ? Code.block([...first, code]) : code;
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
