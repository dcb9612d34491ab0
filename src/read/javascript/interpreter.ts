// Runs a function on an input that is not known, once for each way that its tests can come out.
import type * as t from "@babel/types";
import { Unsupported } from "../../findings/unsupported.ts";
import type { FunctionIn } from "../../languages/javascript/modules/origins.ts";
import { bodyOf } from "./functions.ts";
import { withTestInPlace } from "./statements.ts";

/** What a reader makes of expressions. The interpreter knows only the flow of control. */
export interface Machine<Exit> {
  holds(test: t.Expression): boolean;
  /** Evaluates the subject of a `switch`, and gives the test of its cases. */
  switchOn(subject: t.Expression): (label: t.Expression) => boolean;
  /** Runs a statement that holds no others. Undefined if control goes on to the next. */
  execute(statement: t.Statement): Exit | undefined;
  /** What an `if` gives, where that can be said without a choice of its branch. */
  merge?(statement: t.IfStatement): Exit | undefined;
}

/** How a function's body ends. Undefined if control runs past its last statement. */
export function interpret<Exit extends object>(
  { script, fn }: Pick<FunctionIn, "script" | "fn">,
  machine: Machine<Exit>,
): Exit | undefined {
  function run(statements: readonly t.Statement[]): Exit | "break" | undefined {
    const [first, ...rest] = withTestInPlace(script, statements) ?? statements;
    return first && (step(first) ?? run(rest));
  }

  function step(node: t.Statement): Exit | "break" | undefined {
    switch (node.type) {
      case "EmptyStatement":
        return undefined;
      case "BlockStatement":
        return run(node.body);
      case "BreakStatement":
        return "break";
      case "IfStatement": {
        const merged = machine.merge?.(node);
        if (merged) return merged;
        const branch = machine.holds(node.test) ? node.consequent : node.alternate;
        return branch ? step(branch) : undefined;
      }
      case "SwitchStatement": {
        const { cases } = node;
        const matches = machine.switchOn(node.discriminant);
        const taken =
          cases.find((it) => it.test && matches(it.test)) ?? cases.find((it) => !it.test);
        const end = taken && run(cases.slice(cases.indexOf(taken)).flatMap((it) => it.consequent));
        return end === "break" ? undefined : end;
      }
      default:
        return machine.execute(node);
    }
  }

  const end = run(bodyOf(fn));
  return end === "break" ? undefined : end;
}

/** Gives one of `count` answers to a question about the input. The others are given in later runs. */
export type Choose = (count: number) => number;

/** The results of every way through some code. In the first, each answer is 0. */
export function explore<T>(most: number, run: (choose: Choose) => T): T[] {
  const found: T[] = [];
  const pending: number[][] = [[]];
  for (let answers; (answers = pending.pop()) !== undefined;) {
    if (found.length > most) throw new Unsupported("it has too many branches to follow");
    const given = answers;
    let asked = 0;
    found.push(
      run((count) => {
        if (asked === given.length) {
          for (let other = count - 1; other > 0; other--) pending.push([...given, other]);
          given.push(0);
        }
        return given[asked++] ?? 0;
      }),
    );
  }
  return found;
}
