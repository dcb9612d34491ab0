import { emit } from "../../emit/rescript/code.ts";
import { capturedName } from "../../languages/rescript/capture.ts";
import { standsAlone } from "../../languages/rescript/disambiguation.ts";
import { tailsOf } from "../../languages/rescript/evaluation.ts";
import { canGiveConstant } from "../../languages/rescript/generality.ts";
import type { Meaning } from "../../languages/rescript/names.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type { Expression, Node, RecordExpression } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is, walk } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { formOf } from "../../model/properties.ts";
import { finding, stillThrows } from "../findings.ts";
import { isHandled } from "./calls.ts";
import type { Rewriter } from "./rewriter.ts";

/** A record of several reads of one variable, in a function that stays, is decoded in one go. */
export function rewriteRecord(w: Rewriter, node: RecordExpression): Code | undefined {
  const reads = node.fields.filter((it) => w.recogniser.decodedBy(it.value));
  if (reads.length < 2 || w.isInNewCode(node) || w.round.decisions.containsLeft(node))
    return undefined;
  const decode = standsAlone(w.names, w.file, node) && readsOfVariable(w, node);
  const name =
    decode && decode.model.kind === "object" && hoisted(w, node, decode.model, decode.json);
  if (!name) return undefined;
  w.noteSwallowed(node, decode.model);
  if (!isHandled(w, node)) w.report(stillThrows(w.site(node), name));
  return Code.runtime("decodeOrThrow", [name, w.code(decode.json)]);
}

/** One codec for code that reads a variable from outside it, and that variable. */
export function readsOfVariable(
  w: Rewriter,
  code: Expression,
): { model: Model; json: Expression } | undefined {
  const subjects = findAll(code, "call", "pipe")
    .flatMap((it) => w.recogniser.decodedBy(it) ?? [])
    .map(w.recogniser.peel);
  const [json] = subjects;
  const variable = json?.kind === "identifier" && w.names.resolve(w.file, json);
  if (!json || !variable || variable.kind !== "definition") return undefined;
  if (variable.file !== w.file || contains(code, variable.node)) return undefined;
  if (findAll(code, "unary").some((it) => it.operator === "await")) return undefined;
  const model = w.round.frontEnd.readBody?.(w, variable, code);
  return model && (model.kind !== "reader" || subjects.length > 1) ? { model, json } : undefined;
}

/**
 * Gives the record that a function decodes a decoder of its own, in front of that
 * function, so that it is built once. Undefined where it needs something of the function's.
 */
export function hoisted(
  w: Rewriter,
  code: Expression,
  model: Model,
  json: Expression,
): string | undefined {
  const { names } = w;
  const item = ancestorsOf(code).find((it) => is(it.parent, "file", "structure"));
  const [binding, ...others] = item?.kind === "let" ? item.bindings : [];
  const owner = binding && others.length === 0 && names.definitionAt(w.file, binding, "value");
  if (!item || !owner || w.hoisted.has(item) || w.round.byBinding.has(binding)) return undefined;
  if (!tailsOf(code).every((it) => it.kind === "record") || w.isInReader) return undefined;
  if (ancestorsOf(item).some((it) => it.kind === "modules" && it.recursive)) return undefined;
  if (names.isInFixedModule(owner)) return undefined;

  const input = names.resolve(w.file, json);
  const isBound = (use: Node, meaning: Meaning | undefined): boolean =>
    meaning === input || w.recogniser.mentions.has(use);
  let isMovable = !capturedName(
    names,
    { file: w.file, node: code },
    { file: w.file, node: item },
    isBound,
  );
  walk(code, (node) => {
    if (is(node, "typeVariable", "extension", "template") || w.isReplaced(node)) isMovable = false;
  });
  if (!isMovable || !canGiveConstant(names, w.file, code)) return undefined;

  const after = w.round.nameBeside(owner);
  const name = identifier(after);
  const form = formOf(model);
  w.hoisted.set(item, emit([`let ${name} = `, Code.codec(model)], w));
  const message = `What \`${owner.name.text}\` reads becomes the ${form} \`${after}\`.`;
  w.report({ ...finding(w.site(item), "definition", message), form });
  return name;
}
