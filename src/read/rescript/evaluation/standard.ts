// What the standard library's functions give for options, and for tables that are written out.
import { configOf } from "../../../languages/rescript/config.ts";
import { presumed } from "../../../languages/rescript/names.ts";
import { standardNames } from "../../../languages/rescript/standard-calls.ts";
import type { Interpreter } from "./interpreter.ts";
import { eachItem } from "./tables.ts";
import {
  giveUp,
  isConstruct,
  literal,
  option,
  type Callable,
  type Data,
  type Place,
  type Value,
} from "./values.ts";

interface Builtin {
  readonly name: RegExp;
  readonly arity: number;
  run(run: Interpreter, ...args: Value[]): Value;
}

function converting(name: RegExp, form: Data["form"]): Builtin {
  return { name, arity: 1, run: (run, from) => ({ kind: "data", form, items: run.itemsOf(from) }) };
}

/** `order` puts the arguments in the order of their items. */
function joining(
  name: RegExp,
  form: Data["form"],
  arity: number,
  order: (run: Interpreter, args: Value[]) => readonly Value[] = (_, args) => args,
): Builtin {
  const itemsOf = (run: Interpreter, args: Value[]): Value[] =>
    order(run, args).flatMap((it) => run.itemsOf(it));
  return {
    name,
    arity,
    run: (run, ...args) => ({ kind: "data", form, items: itemsOf(run, args) }),
  };
}

function inOne(run: Interpreter, args: Value[]): Value[] {
  return args.flatMap((it) => run.itemsOf(it));
}

function prepended(run: Interpreter, item: Value, list: Value): Value {
  return { kind: "data", form: "list", items: [item, ...run.itemsOf(list)] };
}

/** The value of the first pair whose key passes a test. */
function lookUp(run: Interpreter, pairs: readonly Value[], test: (key: Value) => Value): Value {
  const found = pairs.map((it) => run.itemsOf(it)).find(([key]) => key && run.isTrue(test(key)));
  return option(found?.[1]);
}

function find(run: Interpreter, table: Value, test: Value): Value {
  return option(run.itemsOf(table).find((it) => run.isTrue(run.call(test, it))));
}

/** What an option holds. */
export function contentOf(run: Interpreter, given: Value): Value | undefined {
  const value = run.force(given);
  return isConstruct(value, "None")
    ? undefined
    : isConstruct(value, "Some")
      ? value.items[0]
      : giveUp();
}

function onOption(
  name: RegExp,
  some: (run: Interpreter, held: Value, operand: Value) => Value,
  none: (operand: Value) => Value = () => option(undefined),
): Builtin {
  const apply: Builtin["run"] = (run, given, operand) => {
    const held = contentOf(run, given);
    return held ? some(run, held, operand) : none(operand);
  };
  return { name, arity: 2, run: apply };
}

export const builtins: readonly Builtin[] = [
  { name: /^Obj\.magic$/, arity: 1, run: (_, it) => (it.kind === "json" ? it : giveUp()) },
  { name: /^={1,3}$/, arity: 2, run: (run, a, b) => run.equal(a, b) },
  converting(/^(Array\.of_list|Belt\.List\.toArray)$/, "array"),
  converting(/^(Array\.to_list|Belt\.List\.fromArray)$/, "list"),
  joining(/^((Belt\.Array|Js\.Array2)\.concat|Array\.append)$/, "array", 2),
  joining(/^Js\.Array\.concat$/, "array", 2, (_, args) => args.toReversed()),
  joining(/^Belt\.Array\.concatMany$/, "array", 1, inOne),
  joining(/^(Belt\.List\.concat|List\.append|@)$/, "list", 2),
  joining(/^Belt\.List\.concatMany$/, "list", 1, inOne),
  { name: /^List\.cons$/, arity: 2, run: prepended },
  { name: /^Belt\.List\.add$/, arity: 2, run: (run, list, item) => prepended(run, item, list) },
  {
    name: /^Belt\.List\.getAssoc$/,
    arity: 3,
    run: (run, table, key, equal) =>
      lookUp(run, run.itemsOf(table), (it) => run.call(equal, it, key)),
  },
  {
    name: /^List\.assoc_opt$/,
    arity: 2,
    run: (run, key, table) => lookUp(run, run.itemsOf(table), (it) => run.equal(it, key)),
  },
  { name: /^(Belt\.(List|Array)\.getBy|Js\.Array2\.find)$/, arity: 2, run: find },
  {
    name: /^(List\.find_opt|Js\.Array\.find)$/,
    arity: 2,
    run: (run, test, table) => find(run, table, test),
  },
  onOption(standardNames.flatMap, (run, held, next) => run.force(run.call(next, held))),
  onOption(standardNames.mapOption, (run, held, convert) => option(run.call(convert, held))),
  onOption(
    standardNames.getOr,
    (_, held) => held,
    (fallback) => fallback,
  ),
  { name: /^fst$/, arity: 1, run: (run, pair) => run.itemsOf(pair)[0] ?? giveUp() },
  { name: /^snd$/, arity: 1, run: (run, pair) => run.itemsOf(pair)[1] ?? giveUp() },
  { name: /^not$/, arity: 1, run: (run, test) => literal(!run.isTrue(test)) },
];

/** For a missing item, a `checked` one gives None, and an `unchecked` one undefined. */
export type Getter = "checked" | "unchecked" | "raising";

/** How the function that a name means gets an item of an array. `items[0]` calls whichever `Array.get` is in scope. */
export function getterOf({ names, w }: Interpreter, { file, node }: Place): Getter | undefined {
  const meaning = presumed(
    node.kind === "indexAccess"
      ? names.lookup(file, node, "value", "Array.get")
      : names.resolve(file, node),
  );
  const path = meaning?.kind === "foreign" ? meaning.path : "";
  if (/^(Belt\.Array\.getUnsafe|(Js\.|Caml\.)?Array2?\.unsafe_get)$/.test(path)) return "unchecked";
  if (/^(Belt|RescriptCore|Stdlib)\.Array\.get$/.test(path)) return "checked";
  if (path === "Array.get" && (configOf(w.round.project, file.path).version?.[0] ?? 0) >= 12)
    return "checked";
  return /^((Caml\.)?Array\.get|Belt\.Array\.getExn)$/.test(path) ? "raising" : undefined;
}

/** `items->Array.map(f)` as a function of `f` and then the items, in whichever order its module takes them. */
export function mappingOf(run: Interpreter, call: Callable): Callable | undefined {
  const isMap = /^((Belt\.|Js\.)?Array|Js\.Array2)\.map$/.test(run.standardName(call.head));
  if (!isMap || call.row || call.args.length !== 2 || call.args.some((it) => it.label))
    return undefined;
  const [fn, other] = call.args.filter((it) => it.value.kind === "callable");
  const items = call.args.filter((it) => it !== fn);
  return fn && !other
    ? { ...call, args: [fn, ...items], before: undefined, row: eachItem }
    : undefined;
}
