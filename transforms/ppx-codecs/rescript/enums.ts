import { applicationOf, core } from "../../../src/languages/rescript/application.ts";
import type { Expression, FunctionExpression } from "../../../src/languages/rescript/syntax.ts";
import { is, stringValue } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Case } from "../../../src/model/model.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { outcomesOf, tagIn } from "../../../src/read/rescript/evaluation/encoder-models.ts";
import type { EncoderRun } from "../../../src/read/rescript/evaluation/encoding.ts";
import type { Interpreter } from "../../../src/read/rescript/evaluation/interpreter.ts";
import { PathRun } from "../../../src/read/rescript/evaluation/path-run.ts";
import { effectsBeforeEnd, explore, Raised } from "../../../src/read/rescript/evaluation/paths.ts";
import { spelledTag } from "../../../src/read/rescript/evaluation/quoting.ts";
import { oneString } from "../../../src/read/rescript/evaluation/tables.ts";
import {
  giveUp,
  input,
  isConstruct,
  placeOf,
  type Callable,
  type Value,
} from "../../../src/read/rescript/evaluation/values.ts";
import { families, moduleNames } from "../releases.ts";

/** One string of an enum, and the case that goes with it. */
export interface Row {
  readonly text: string;
  /** The constructor or `#tag`, without its module. */
  readonly name: string;
}

export interface ReadRow extends Row, Pick<Case, "spelling"> {
  readonly value: Expression;
}

/** How a decoder rejects an input. No message means that it passes the library's error on. */
export interface Rejection {
  readonly message: Expression | undefined;
  /** The variables that hold the string there. */
  readonly strings: readonly string[];
}

export interface Reading {
  readonly parameter: string;
  readonly rows: readonly ReadRow[];
  readonly otherString: Rejection;
  readonly notString: Rejection;
}

const encoders = new Map(families.map((it) => [`${moduleNames[it]}.stringToJson`, oneString]));

/** A function from constant cases to strings, as its rows. `runs` collects the runs that they are read from. */
export function readEncoder(w: Rewriter, fn: FunctionExpression, runs: Interpreter[]): Row[] {
  const start = (run: EncoderRun): Value => {
    run.table = encoders;
    const json = run.force(run.enter(fn));
    return json.kind === "written" ? { ...json, value: run.force(json.value) } : json;
  };
  const rows = outcomesOf({ w, root: fn, start }).map(({ run, value }): Row => {
    const { name = giveUp(), items = [] } = run.layout ?? {};
    const { text = giveUp() } = tagIn(run, value) ?? {};
    runs.push(run);
    return items.length === 0 && run.steps.length === 1 ? { text, name } : giveUp();
  });
  return rows.filter((row) => row === rows.find((it) => it.name === row.name));
}

class EnumRun extends PathRun {
  protected override applyToInput(call: Callable): Value | undefined {
    if (!/^(Decco|Spice)\.stringFromJson$/.test(this.standardName(call.head)))
      return super.applyToInput(call);
    const json = this.input(call.args[0]?.value);
    return this.result(() => {
      this.require({ asks: "type", path: json.path, operand: "string", node: call.head.node });
      return { ...json, as: "string" };
    });
  }
}

/** A decoder that only compares its input with strings, as what it does with each kind of input. */
export function readDecoder(w: Rewriter, fn: FunctionExpression, runs: Interpreter[]): Reading {
  const [only, other] = fn.parameters;
  const variable = only && !other && w.names.definitionAt(w.file, only.pattern, "value");
  const parameter = variable ? variable.name.text : giveUp();
  const paths = explore(
    () => new EnumRun(w, fn),
    (run) => run.force(run.call(run.evaluate({ file: w.file, node: fn, scope: new Map() }), input)),
  );
  const rows: ReadRow[] = [];
  const rejections: Rejection[] = [];
  for (const path of paths) {
    const { run, outcome } = path;
    const [isString, ...comparisons] = run.facts;
    const isEnum =
      isString?.operand === "string" && comparisons.every((it) => it.asks === "equals");
    if (!isEnum || outcome instanceof Raised || effectsBeforeEnd(path).length > 0) return giveUp();
    const match = comparisons.find((it) => it.holds);
    const text = String(match?.operand);
    runs.push(run);
    if (!match) rejections.push(rejectionOf(run, outcome, parameter));
    else
      rows.push({
        text,
        spelling: spelledTag(run, { text, node: match.node }).spelling,
        ...caseIn(run, outcome),
      });
  }
  const [otherString = giveUp(), notString = giveUp()] = rejections;
  return rows.length > 0 ? { parameter, rows, otherString, notString } : giveUp();
}

function caseIn(run: PathRun, result: Value): Pick<ReadRow, "name" | "value"> {
  const [held = giveUp()] =
    isConstruct(result, "Ok") && run.effects.length === 0 ? result.items : [];
  const place = placeOf(held);
  const isConstant = held.kind === "data" && held.items.length === 0 && place && run.isHome(place);
  return isConstant ? { name: held.name ?? giveUp(), value: place.node } : giveUp();
}

function rejectionOf(run: PathRun, result: Value, parameter: string): Rejection {
  const [error] = isConstruct(result, "Error") ? result.items : [];
  if (error?.kind === "part") return { message: undefined, strings: [] };
  const place = placeOf(result) ?? giveUp();
  const { callee, args } = applicationOf(place.node);
  const record = error?.kind === "data" ? error.origin?.node : undefined;
  const named = (label: string | undefined): Expression[] =>
    args.filter((it) => it.label === label).map((it) => it.value);
  const [path, message, value] = /^(Decco|Spice)\.error$/.test(
    run.standardName({ ...place, node: callee }),
  )
    ? [named("path")[0], ...named(undefined)]
    : ["path", "message", "value"].map((key) =>
        is(record, "record") && contains(place.node, record)
          ? record.fields.find((it) => it.path.name.text === key)?.value
          : undefined,
      );
  const variables = [...place.scope].flatMap(([it, held]) =>
    is(it, "variablePattern") ? { name: it.name.text, held } : [],
  );
  const isPlain =
    (!path || stringValue(path) === "") &&
    value &&
    run.valueAt({ ...place, node: core(value) }) === input &&
    variables.every(({ name, held }) => name !== parameter || held === input);
  const strings = variables.filter(({ held }) => held.kind === "json" && held.as === "string");
  return isPlain && message && run.isHome(place)
    ? { message, strings: strings.map((it) => it.name) }
    : giveUp();
}
