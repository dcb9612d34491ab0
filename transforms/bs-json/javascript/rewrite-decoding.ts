import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { arrow, call, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { hugs, printModel, printPath } from "../../../src/emit/javascript/model.ts";
import {
  childrenOf,
  evaluatedWith,
  needsItsFunction,
} from "../../../src/languages/javascript/syntax.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import { canFail } from "../quirks.ts";
import { isGuarded } from "./definitions.ts";
import { localName } from "./functions.ts";
import { readHoisted } from "./hoisting.ts";
import { applicationAt, type Application } from "./read-decoder.ts";
import { readRecord } from "./read-value.ts";
import { attempt, codeOf, Refusal, type Reading } from "./reading.ts";

/** Rewrites a decoder that is applied, or used as a function, in the user's own code. */
export function rewriteDecoding(node: t.Node, reading: Reading): Deferred | undefined {
  const application = applicationAt(node, reading);
  if (application === undefined) return rewriteRecord(node, reading);
  if (application.argument)
    return applied(node, application.read(reading), application.argument, reading);
  return application.fromLibrary
    ? asFunctionValue(node, application, "decodeOrThrow", reading)
    : undefined;
}

function applied(node: t.Node, model: Model, argument: t.Node, reading: Reading): Deferred {
  const { script, buffer, tally } = reading;
  const input = script.binding(argument);
  const reader = input && reading.readers.get(input);
  if (reader) {
    reader.reads.push(model);
    return () => throughReader(reader.name, model, reading);
  }
  const json = codeOf(argument, reading);
  return () => {
    const codec = printModel(model, buffer);
    tally.use(node, "This call now goes through `C.decodeOrThrow`.");
    if (!reading.owner) tally.swallowed(node, model);
    if (!reading.inDecoder && !isGuarded(script, node) && canFail(model)) {
      tally.note(
        node,
        "still-throws",
        "Nothing here catches a failure, so this call still throws.",
      );
    }
    if (hugs(model)) return [`${buffer.runtime()}.decodeOrThrow(`, codec, ", ", json(), ")"];
    return runtimeCall(buffer, "decodeOrThrow", [codec, json()]);
  };
}

function throughReader(name: string, model: Model, { buffer }: Reading): Doc {
  const method = (it: string, args: Doc[]): Doc =>
    call(buffer.style, `${name}.${it}`, args, hugs(model));
  if (model.kind !== "at") return method("read", [printModel(model, buffer)]);
  const operands = [printPath(model.path, buffer), printModel(model.item, buffer)];
  return method(model.path.length === 1 ? "field" : "at", operands);
}

/** A record of field reads in the middle of a function that is not itself a decoder. */
function rewriteRecord(node: t.Node, reading: Reading): Deferred | undefined {
  if (node.type !== "ObjectExpression" && node.type !== "ArrayExpression") return undefined;
  const { script } = reading;
  const reads = evaluatedWith(node).flatMap((it) => {
    const application = it.type === "CallExpression" ? applicationAt(it, reading) : undefined;
    return application?.fromLibrary && application.argument ? [application.argument] : [];
  });
  const [subject] = reads;
  const input = script.binding(subject);
  if (!subject || !input?.constant || reads.length < 2 || reading.readers.has(input))
    return undefined;
  if (needsItsFunction(node) || childrenOf(node).length < 2) return undefined;
  const model = readHoisted(node, input, reading, (it) =>
    attempt(() =>
      readRecord(node, input, { ...it, moved: true, gone: new Set([...it.gone, input]) }),
    ),
  );
  const record = model?.kind === "reference" ? model.target.model : model;
  const keyed = record?.kind === "object" && record.members.some((it) => it.key !== undefined);
  return model && keyed ? applied(node, model, subject, reading) : undefined;
}

/** A combinator that is passed around as a function stays one. */
export function asFunctionValue(
  node: t.Node,
  application: Application,
  runner: "decodeOrThrow" | "encode",
  reading: Reading,
): Deferred {
  const { script, buffer, tally } = reading;
  if (reading.survey.isCompared(script, node)) {
    const message = `\`${script.slice(node)}\` is compared by identity, which a new function would not keep.`;
    throw new Refusal(node, "unknown-use", message);
  }
  const model = attempt(() => application.read({ ...reading, moved: true }));
  if (model === undefined) {
    const message = "This combinator is kept as a function, and one of its operands is computed.";
    throw new Refusal(node, "computed-operand", message);
  }
  const parent = script.parent(node);
  const isCallee = parent !== undefined && "callee" in parent && parent.callee === node;
  const bare = /^(Call|Array)Expression|Declarator|Property|Statement/.test(parent?.type ?? "");
  const key =
    parent?.type === "ObjectProperty" && parent.shorthand ? `${script.slice(node)}: ` : "";
  return () => {
    tally.use(node, `This stays a function, over \`C.${runner}\`.`);
    const name = localName(runner === "encode" ? "value" : "json", node, reading);
    const fn = arrow(
      buffer.style,
      [name],
      runtimeCall(buffer, runner, [printModel(model, buffer), name]),
    );
    return bare && !isCallee ? [key, fn] : ["(", fn, ")"];
  };
}
