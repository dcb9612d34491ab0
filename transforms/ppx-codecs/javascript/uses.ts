import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { runtimeCall } from "../../../src/languages/javascript/compose.ts";
import type { EditBuffer, Replacement } from "../../../src/languages/javascript/edit-buffer.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { childrenOf, isPlainFunction, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Deferred } from "../../../src/model/model.ts";
import { writesAsIs } from "../../../src/model/properties.ts";
import { arities, type Direction, type LibraryFunction } from "../functions.ts";
import { branchOnResult } from "./branches.ts";
import { readArgument } from "./ladder/read.ts";
import { dropLabels } from "./labels.ts";
import { functionAt } from "./library.ts";
import { asValue, errorResult } from "./library-uses.ts";
import type { Migrator } from "./migrator.ts";
import { modelOf, noteCutShort, type Site } from "./models.ts";
import { type CallSketch, type Sketch, type Stage } from "./sketch.ts";
import { runCodec } from "./spelling.ts";

/** Moves the calls of generated functions in one file, and its uses of the library. */
export class Uses {
  /** Why a use of the library stays, by the name of the library's that it starts with. */
  readonly obstacles = new Map<t.Node, Unsupported>();
  readonly #migrator: Migrator;
  readonly #script: Script;
  readonly #buffer: EditBuffer;
  readonly #skipped: ReadonlySet<t.Node>;
  readonly #branches = new Map<t.Node, Replacement>();

  /** `skipped` has the statements that are replaced whole, and those that stay as they are. */
  constructor(migrator: Migrator, script: Script, skipped: ReadonlySet<t.Node>) {
    this.#migrator = migrator;
    this.#script = script;
    this.#buffer = migrator.buffers.of(script);
    this.#skipped = skipped;
  }

  move(): void {
    for (const it of this.#within(this.#script.program)) this.#buffer.replace(it, it.code());
  }

  site(node: t.Node, directions: readonly Direction[]): Site {
    const copy =
      (part: t.Node): Deferred =>
      () =>
        this.#buffer.copy(rangeOf(part), this.#within(part));
    const [migrator, script, buffer] = [this.#migrator, this.#script, this.#buffer];
    return {
      migrator,
      script,
      buffer,
      node,
      directions,
      parameters: [],
      cutShort: new Set(),
      copy,
    };
  }

  #within(root: t.Node): Replacement[] {
    const found: Replacement[] = [];
    const pending = [root];
    for (let node; (node = pending.pop()) !== undefined;) {
      if (this.#skipped.has(node)) continue;
      const replacement = this.#branches.get(node) ?? this.#replacementOf(node);
      if (!replacement) {
        for (const child of childrenOf(node).reverse()) pending.push(child);
        continue;
      }
      dropLabels(this.#buffer, this.#branches.has(node) ? [node] : []);
      found.push(replacement);
    }
    return found;
  }

  #replacementOf(node: t.Node): Replacement | undefined {
    const { callee, stages } = this.#callAt(node);
    if (callee.type !== "Identifier" && callee.type !== "MemberExpression") return undefined;
    const { survey, routes, definitions } = this.#migrator;
    const coder = routes.coderAt(this.#script, callee);
    const isMigrated = definitions.get(coder)?.model !== undefined;
    const member = coder ? undefined : survey.member(this.#script, callee);
    const known = functionAt(member);
    if (
      !(isMigrated || known || member === "error") ||
      this.#migrator.isIgnored(this.#script, node)
    )
      return undefined;
    const site = this.site(node, [coder?.direction ?? known?.direction ?? "decode"]);
    const code = attempt(() => {
      if (stages.length === 0) return known && asValue(site, known);
      return member === "error"
        ? errorResult(site, stages)
        : this.#call(site, callee, stages, known);
    });
    if (code instanceof Unsupported) this.obstacles.set(callee, code);
    if (code === undefined || code instanceof Unsupported) return undefined;
    const print = (): Doc => {
      const message = coder
        ? `This call of \`${coder.binding.identifier.name}\` now uses \`${definitions.get(coder)?.name}\`.`
        : `\`${this.#script.slice(callee)}\` is no longer needed here.`;
      const isInDefinition = this.#script.ancestors(node).some((it) => this.#skipped.has(it));
      if (!isInDefinition) this.#migrator.observe(this.#script, node, "use", message);
      noteCutShort(site);
      return code();
    };
    return { ...rangeOf(node), code: print };
  }

  /** Takes `f(a)(b)` and `Curry._2(f, a, b)` apart. Any other expression is a callee with no calls. */
  #callAt(node: t.Node): { callee: t.Node; stages: Stage<t.Node>[] } {
    if (
      node.type !== "CallExpression" ||
      node.arguments.some((it) => it.type === "SpreadElement")
    ) {
      return { callee: node, stages: [] };
    }
    const [first, ...rest] = node.arguments;
    const isCurried = /^curry\._\d$/.test(
      this.#migrator.survey.standard(this.#script, node.callee) ?? "",
    );
    const inner = this.#callAt(isCurried && first ? first : node.callee);
    const stage = isCurried
      ? { curry: node.callee, args: rest }
      : { curry: undefined, args: node.arguments };
    return { callee: inner.callee, stages: [...inner.stages, stage] };
  }

  #call(
    site: Site,
    callee: t.Node,
    calls: readonly Stage<t.Node>[],
    known: LibraryFunction | undefined,
  ): Deferred | undefined {
    const {
      migrator,
      script,
      buffer,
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
      : definition && migrator.routes.canName(script, callee, definition);
    if (!isWhole) return undefined;
    const model = modelOf(site, known ? { kind: "builtin", name: known.builtin, args } : call);
    const numericTags = migrator.eras.hasNumericTags(definition?.script ?? script);
    const input = last ? site.copy(last) : () => "undefined";
    const isTight = last && /^(Identifier|(Call|Member)Expression|StringLiteral)$/.test(last.type);
    if (direction === "encode" && known && isTight && writesAsIs(model)) return input;
    const branches = direction === "decode" ? branchOnResult(script, node, numericTags) : undefined;
    const isAhead = (it: t.Node): boolean =>
      rangeOf(it).start >= rangeOf(node).end &&
      !script.ancestors(it).some((around) => this.#skipped.has(around));
    // A use of the variable can be rewritten only if the walk has yet to come to it.
    if (!branches || ![...branches.keys()].every(isAhead))
      return () => runCodec(buffer, direction, model, input(), numericTags);
    for (const [use, replacement] of branches) this.#branches.set(use, replacement);
    return () => runtimeCall(buffer, "decode", [printModel(model, buffer), input()]);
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
