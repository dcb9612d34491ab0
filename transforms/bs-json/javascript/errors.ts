// A compiled handler cannot tell the runtime's exceptions from bs-json's. One written by hand may.
import type * as t from "@babel/types";
import { isGenerated } from "../../../src/languages/javascript/compiled.ts";
import {
  dependences,
  type Dependence,
} from "../../../src/languages/javascript/errors/dependence.ts";
import { placeOf, scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { isMember, keyOf, stringOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { runsUserCode } from "../../../src/model/properties.ts";
import { throwingAdapter, type Adapter } from "../../../src/plan/javascript/definition.ts";
import type { Planner } from "../../../src/plan/javascript/planner.ts";
import { legacyError } from "../quirks.ts";
import { eraOf } from "./era.ts";
import type { BsJsonUsers } from "./library.ts";

type Handler = Pick<Dependence, "cause" | "covers">;

/** Decides, for each place that may throw, what the handlers around it have to get. */
export class LegacyErrors {
  readonly #users: BsJsonUsers;
  readonly #planner: Planner;
  /** Those that tell bs-json's plain object or array from an Error. */
  readonly #ofShape: readonly Handler[];
  /** Those that take a JavaScript error only as bs-json wraps it. */
  readonly #ofWrapper: readonly Handler[];

  constructor(users: BsJsonUsers, planner: Planner) {
    const paths = users.scripts.map(({ file }) => file.path);
    this.#users = users;
    this.#planner = planner;
    this.#ofShape = dependences(users.project, paths, legacyError);
    this.#ofWrapper = wrapperHandlers(users);
  }

  /** The function that makes bs-json's exception of a failure at this node, if a handler needs that. */
  makerAt(script: Script, node: t.Node): Code | undefined {
    if (!this.#ofShape.some((it) => it.covers(script, node))) return undefined;
    const { generation, assumed } = eraOf(this.#users.project, script);
    const message =
      "Nothing shows which compiler built bs-json, so its exception is taken to be an object.";
    if (assumed) this.#planner.note(script, script.program, "assumed-layout", message);
    return Code.runtime(generation === 8 ? "bsJsonError" : "bsJsonErrorArray");
  }

  adapterAt(script: Script, node: t.Node): Adapter {
    return throwingAdapter("fromThrowing", this.makerAt(script, node));
  }

  /** What would notice if a JavaScript error at this node were no longer wrapped. */
  needOfWrapper(script: Script, node: t.Node): string | undefined {
    return [...this.#ofWrapper, ...this.#ofShape].find((it) => it.covers(script, node))?.cause;
  }

  /** The operand of a combinator that catches, and so wraps the JavaScript errors that it passes on. */
  wrapped(script: Script, node: t.Node, item: Model): Model {
    const cause = this.needOfWrapper(script, node);
    const isWrapped = (it: Model): boolean => it.kind === "wrapper" && it.name === "wrappingErrors";
    if (cause === undefined || !runsUserCode(item, isWrapped)) return item;
    const message = `A JavaScript error in this decoder is still wrapped, since ${cause} would notice.`;
    this.#planner.note(script, node, "wrapped-error", message);
    const module = eraOf(this.#users.project, script).exceptionModule;
    const note: Code | undefined = module && [
      { kind: "import", ...module },
      ".internalToOCamlException",
    ];
    return { kind: "wrapper", name: "wrappingErrors", item, note };
  }
}

/** bs-json wraps as `{ RE_EXN_ID: "JsError", _1: error }`. Compiled handlers take a bare error too. */
function wrapperHandlers({ project, graph }: BsJsonUsers): Handler[] {
  return project
    .search("javascript", /["'`]JsError["'`]|\.\$\$Error\b/)
    .filter((file) => !isGenerated(file.text))
    .map(scriptOf)
    .flatMap((script) => {
      const test = script.nodes.find((node) => takesOnlyWrapper(script, node));
      if (!test) return [];
      const linked = graph.linkedTo([script.file.path]);
      const cause = `the handler at ${placeOf(script, test)}`;
      return { cause, covers: ({ file }) => linked.has(file.path) };
    });
}

/** Whether the node is the wrapper's identity, in a test that a bare error would not pass. */
function takesOnlyWrapper(script: Script, node: t.Node): boolean {
  if (stringOf(node) !== "JsError" && !(isMember(node) && keyOf(node) === "$$Error")) return false;
  const [test, around] = script.ancestors(node);
  const compared =
    test?.type === "BinaryExpression"
      ? [test.left, test.right].find((it) => it !== node)
      : test?.type === "SwitchCase" && around?.type === "SwitchStatement" && around.discriminant;
  if (!compared) return false;
  const exception = isMember(compared) ? script.binding(compared.object) : undefined;
  if (exception === undefined) return true;
  if (script.slice(exception.node).includes("internalToOCamlException(")) {
    return exception.node.type === "CatchClause";
  }
  // `wrapped ? e._1 : e` and `if (wrapped) e = e._1` take either.
  const unwraps = script.ancestors(node).some((it) => {
    if (it.type !== "ConditionalExpression") return false;
    const [wrapped, bare] = [messageReadAt(it.consequent), it.alternate];
    return script.binding(wrapped) === exception && script.binding(bare) === exception;
  });
  return !unwraps && exception.constant;
}

/** The `e` of `e._1` or `e[1]`. */
export function messageReadAt(node: t.Node): t.Node | undefined {
  const isMessage = node.type === "MemberExpression" && ["_1", "1"].includes(keyOf(node) ?? "");
  return isMessage ? node.object : undefined;
}
