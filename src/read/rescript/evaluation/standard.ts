// What the standard library's functions give for tables that are written out.
import type { Interpreter } from "./interpreter.ts";
import { giveUp, literal, option, type Data, type Value } from "./values.ts";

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
  { name: /^fst$/, arity: 1, run: (run, pair) => run.itemsOf(pair)[0] ?? giveUp() },
  { name: /^snd$/, arity: 1, run: (run, pair) => run.itemsOf(pair)[1] ?? giveUp() },
  { name: /^not$/, arity: 1, run: (run, test) => literal(!run.isTrue(test)) },
];
