import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { EffectsAnalysis, worstOf } from "../../../../src/languages/javascript/effects.ts";
import { asArrow } from "../../../../src/languages/javascript/holes.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  childrenOf,
  isFunction,
  keepsPosition,
  keyOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  reference,
  type Effects,
  type Model,
  type Target,
  type UserFunction,
} from "../../../../src/model/model.ts";
import { throwingAdapter } from "../../../../src/plan/javascript/definition.ts";
import type { Catalogue } from "../catalogue.ts";
import { resultsOf } from "../choosers.ts";
import type { Definition } from "../definition.ts";
import { hasEffects, mayThrow } from "../effects.ts";
import { isCalled } from "../hoisting.ts";
import type { Round } from "../round.ts";
import type { Translator } from "../translator.ts";
import { memberCode, rowOf, type Library } from "./library.ts";

/** How many definitions deep the combinator that makes a decoder is looked for. */
const DEEPEST_ALIAS = 20;

/** The model of a decoder, which stays as it is where it cannot be read. */
export function decoderOrOpaque(outer: Translator, library: Library, operand: t.Node): Model {
  const { from, node } = outer.resolve(operand);
  const model = attempt(() => from.decoder(node, library));
  if (!(model instanceof Unsupported)) return model;
  const { script, round } = from;
  const { catalogue } = round;
  // The construct around it has to stay instead.
  if (library.unadaptable?.includes(headOf(catalogue, script, node))) throw model;
  // A parameter that took a decoder now takes a codec.
  const source = from.verbatim(node, (it) => {
    if (!catalogue.ownerOf(script, it)) return undefined;
    const decoder = asLibraryDecoder(
      from,
      library,
      script.slice(it),
      round.errors.exceptionAt(library, script, it),
    );
    return library.fromCodec === "function" ? asArrow(script, it, decoder) : decoder;
  });
  round.opaque.set(node, { script, reason: model });
  round.decisions.unread.add(node);
  return {
    kind: library.inCodec,
    code: source,
    onlyChecks: onlyChecks(catalogue, script, node),
    ...summaryOf(round, library, script, node, (it) => round.targetOf(it)),
  };
}

/** A codec as a decoder of a library. `exception` makes what a function throws. */
export function asLibraryDecoder(
  { script }: Translator,
  library: Library | undefined,
  codec: Code,
  exception: Code | undefined,
): Code {
  if (library && library.fromCodec !== "function") {
    if (!library.fromCodec)
      throw new Unsupported(`no codec can stand in for a decoder of \`${library.name}\``);
    const isNamed = script.typescript && typeof codec === "string";
    const type = isNamed ? ["<", Code.runtime("Infer"), `<typeof ${codec}>>`] : "";
    return library.fromCodec(codec, memberCode(library), type);
  }
  const json = codec === "json" ? "value" : "json";
  return Code.fn(
    [script.typescript ? `${json}: unknown` : json],
    throwingAdapter("fromGuard", exception).run(codec, json, "decode"),
  );
}

/** What can be told of one of a library's decoders without reading it. `targetOf` reads the definitions in it. */
export function summaryOf(
  round: Round,
  library: Library,
  script: Script,
  node: t.Node,
  targetOf?: (definition: Definition) => Target,
): Pick<UserFunction, "effects" | "neverNone"> {
  const { catalogue } = round;
  return {
    effects: effectsInside(round, script, node, targetOf),
    neverNone: library.alwaysDefined?.includes(headOf(catalogue, script, node)) === true,
  };
}

/**
 * The library's name that makes a decoder, seen through definitions and through methods that only
 * check. A dot and the name for any other method. Empty if the library does not make it.
 */
export function headOf(catalogue: Catalogue, script: Script, node: t.Node, depth = 0): string {
  const definition = depth < DEEPEST_ALIAS ? catalogue.anyUse(script, node)?.definition : undefined;
  if (definition) return headOf(catalogue, definition.script, definition.value, depth + 1);
  if (node.type === "TSAsExpression") return headOf(catalogue, script, node.expression, depth);
  const callee = node.type === "CallExpression" ? node.callee : "tag" in node ? node.tag : node;
  const name = catalogue.member(script, callee)?.name;
  if (name !== undefined || callee.type !== "MemberExpression") return name ?? "";
  const isCheck =
    /^(describe|reject|refine|refineType|where|with(Constraint|Guard|Brand)|pick|omit|extend|as(Partial|Readonly)|exact)$/.test(
      keyOf(callee) ?? "",
    );
  const head = headOf(catalogue, script, callee.object, depth);
  return isCheck || head === "" ? head : `.${keyOf(callee)}`;
}

/** Whether a decoder that stays is made only of combinators that its table lists as `checking`. */
function onlyChecks(catalogue: Catalogue, script: Script, node: t.Node, depth = 0): boolean {
  const definition = depth < DEEPEST_ALIAS ? catalogue.anyUse(script, node)?.definition : undefined;
  if (definition) return onlyChecks(catalogue, definition.script, definition.value, depth + 1);
  if (node.type !== "CallExpression") return false;
  const member = catalogue.member(script, node.callee);
  const count = rowOf(member?.library.checking, member?.name);
  return (
    count !== undefined &&
    node.arguments.slice(0, count).every((it) => onlyChecks(catalogue, script, it, depth))
  );
}

/** Whether it is a decoder that stays, and that may convert anything. */
export function mayConvert(model: Model | undefined): boolean {
  return model?.kind === "fromDecoder" && model.effects === "impure" && !model.onlyChecks;
}

/** The library's own code has no effects, so those of its decoder are those of the user's functions in it. */
function effectsInside(
  { catalogue, decisions }: Round,
  from: Script,
  root: t.Node,
  targetOf: ((definition: Definition) => Target) | undefined,
): Effects {
  const analysis = new EffectsAnalysis(catalogue.symbols.everywhere);
  const pending = new Map([[root, from]]);
  const visit = (script: Script, node: t.Node): Effects => {
    const use = catalogue.anyUse(script, node);
    if (use && targetOf && catalogue.use(script, node) && !isCalled(use.definition)) {
      const model = reference("", targetOf(use.definition));
      return hasEffects(model) ? "impure" : mayThrow(model, true) ? "throws" : "pure";
    }
    if (use) pending.set(use.definition.value, use.definition.script);
    if (use || catalogue.member(script, node) || node.type.startsWith("TSType")) return "pure";
    const call = script.parent(node);
    const isLazy =
      call?.type === "CallExpression" && catalogue.member(script, call.callee)?.name === "lazy";
    if (isFunction(node) && !isLazy) {
      // A decoder that it gives is run too.
      const picked = resultsOf(node)?.filter((it) => catalogue.isDecoder(script, it)) ?? [];
      return worstOf([analysis.ofCall(script, node, []), ...picked.map((it) => visit(script, it))]);
    }
    if (node.type === "RegExpLiteral" && keepsPosition(node)) return "impure";
    if (!script.isVariable(node)) return worstOf(childrenOf(node).map((it) => visit(script, it)));
    if (catalogue.ownerOf(script, node))
      return decisions.impure.has(script.binding(node)?.identifier ?? node) ? "impure" : "pure";
    const type = analysis.typeOf(script, node);
    return type === "string" || type === "number" ? "pure" : "impure";
  };
  const found: Effects[] = [];
  for (const [code, script] of pending) found.push(visit(script, code));
  return worstOf(found);
}
