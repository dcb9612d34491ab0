import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { holesIn } from "../../../src/languages/javascript/holes.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stagesOf, type Stage } from "../../../src/languages/javascript/standard-library.ts";
import { isPlainFunction, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import type { Direction } from "../../../src/model/model.ts";
import { writesAsIs } from "../../../src/model/properties.ts";
import { noteUse } from "../../../src/plan/javascript/callers.ts";
import { arities, type LibraryFunction } from "../functions.ts";
import { resultEdits } from "./branches.ts";
import { readArgument } from "./ladder/read.ts";
import { asValue, errorResult } from "./library-uses.ts";
import { adapterFor, functionAt } from "./library.ts";
import type { Migrator } from "./migrator.ts";
import { cutShortAt, modelOf, type Site } from "./models.ts";
import type { CallSketch, Sketch } from "./sketch.ts";

/** Moves the calls of generated functions in one file, and its uses of the library. */
export class Uses {
  readonly #migrator: Migrator;
  readonly #script: Script;
  /** The tests and reads of variables that now hold the runtime's Result. */
  readonly #branches = new Map<t.Node, string>();
  readonly #shared = new Map<string, Code>();
  /** The statements that become codecs. */
  readonly #replaced: ReadonlySet<t.Node>;

  constructor(migrator: Migrator, script: Script) {
    this.#migrator = migrator;
    this.#script = script;
    this.#replaced = new Set([...migrator.definitions.keys()].flatMap((it) => it?.statement ?? []));
  }

  move(): void {
    for (const it of this.#within(this.#script.program))
      this.#migrator.planner.replace(this.#script, it);
  }

  site(node: t.Node, directions: readonly Direction[]): Site {
    const copy = (part: t.Node): Code => Code.source(rangeOf(part), this.#within(part));
    const [migrator, script, shared] = [this.#migrator, this.#script, this.#shared];
    return {
      migrator,
      script,
      node,
      directions,
      parameters: [],
      cutShort: new Set(),
      copy,
      shared,
    };
  }

  #isSkipped(node: t.Node): boolean {
    return this.#replaced.has(node) || this.#migrator.remains.isLeft(this.#script, node);
  }

  #within(root: t.Node): Hole[] {
    return holesIn(this.#script, root, (node) => {
      if (/(Statement|Declaration)$/.test(node.type) && this.#isSkipped(node)) return "keep";
      const code = this.#branches.get(node) ?? this.#rewrite(node);
      return code === undefined ? undefined : { code };
    });
  }

  #rewrite(node: t.Node): Code | undefined {
    const [migrator, script] = [this.#migrator, this.#script];
    const { head, stages } = stagesOf(migrator.users, script, node);
    if (head.type !== "Identifier" && head.type !== "MemberExpression") return undefined;
    const coder = migrator.coderAt(script, head);
    const member = coder ? undefined : migrator.users.member(script, head);
    const known = functionAt(member);
    const isError = member?.name === "error";
    if (!(migrator.definitions.get(coder)?.codec || known || isError)) return undefined;
    if (migrator.planner.isIgnored(script, node)) return undefined;

    const site = this.site(node, [coder?.direction ?? known?.direction ?? "decode"]);
    const code = attempt(() => {
      if (stages.length === 0) return known && asValue(site, known);
      return isError ? errorResult(site, stages) : this.#call(site, head, stages, known);
    });
    if (code instanceof Unsupported)
      migrator.remains.explain(head, new Unsupported(code.message, { rule: "unknown-use" }));
    if (code === undefined || code instanceof Unsupported) return undefined;
    return Code.noted(noteUse({ script, node, subject: head }, code), ...cutShortAt(site));
  }

  #call(
    site: Site,
    callee: t.Node,
    calls: readonly Stage<t.Node>[],
    known: LibraryFunction | undefined,
  ): Code | undefined {
    const {
      migrator,
      script,
      node,
      directions: [direction = "decode"],
    } = site;
    const last = calls.at(-1)?.args.at(-1);
    // The compiler leaves out a last argument that is unit.
    const isUnit = last === undefined && known?.builtin === "unit" && calls.length === 1;
    if (last === undefined && !isUnit) return undefined;
    const stages = calls.map(({ curry, args }) => ({
      curry,
      args: args.filter((it) => it !== last).map((it) => this.#argument(direction, it)),
    }));
    const args = stages.flatMap((stage) => stage.args);
    const call: CallSketch = { kind: "call", direction, callee, stages };
    const definition = migrator.calledBy(script, call);
    const isWhole = known
      ? stages.length === 1 && args.length === arities[known.builtin]
      : definition && migrator.useAt(script, callee);
    if (!isWhole) return undefined;
    const model = modelOf(site, known ? { kind: "builtin", name: known.builtin, args } : call);
    const numericTags = migrator.eras.hasNumericTags(definition?.script ?? script);
    const input = last ? site.copy(last) : "undefined";
    const isTight = last && /^(Identifier|(Call|Member)Expression|StringLiteral)$/.test(last.type);
    if (direction === "encode" && known && isTight && writesAsIs(model)) return input;
    const branches = direction === "decode" ? resultEdits(script, node, numericTags) : undefined;
    const isAhead = (it: t.Node): boolean =>
      rangeOf(it).start >= rangeOf(node).end &&
      !script.ancestors(it).some((around) => this.#isSkipped(around));
    // A use of the variable can be rewritten only if the walk has yet to come to it.
    if (!branches || ![...branches.keys()].every(isAhead))
      return adapterFor(numericTags).run(Code.codec(model), input, direction);
    for (const [use, replacement] of branches) this.#branches.set(use, replacement);
    return Code.runtime("decode", [Code.codec(model), input]);
  }

  /** A function that is handed to a generic one. One that cannot be read is used as it is. */
  #argument(direction: Direction, node: t.Node): Sketch {
    const ladder = this.#migrator.ladder(this.#script, node, direction);
    const asItIs: Sketch = { kind: "call", direction, callee: node, stages: [] };
    if (!isPlainFunction(node) && node.type !== "Identifier" && node.type !== "MemberExpression")
      return asItIs;
    const fn = isPlainFunction(node)
      ? ({ kind: "closure", node, variables: new Map() } as const)
      : ({ kind: "outer", node, stages: [] } as const);
    const sketch = attempt(() => readArgument(ladder, fn));
    return sketch instanceof Unsupported ? asItIs : sketch;
  }
}
