import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, call, callbackCall, switchOn } from "../../../../src/languages/rescript/compose.ts";
import type { Emitter } from "../../../../src/languages/rescript/emitter.ts";
import { printModel } from "../../../../src/emit/rescript/model.ts";
import type { Model } from "../../../../src/model/model.ts";
import type { Candidate } from "./definitions.ts";
import { isRecursive, variantOf, type Group } from "./groups.ts";

const { group: grouped, indent, line } = builders;

/** The codec as an expression. A failure that is no exception is the wrapper's to word. */
export function printCodec(
  emitter: Emitter,
  group: Group,
  name: string,
): { model: Model; doc: Doc } {
  const { home, reading } = group;
  const throws = reading?.style === "fails" || reading?.style === "raises";
  const error = throws
    ? () => arrow(reading.refusal.input ?? "_", reading.refusal.print(emitter.runtime()))
    : undefined;
  const model = variantOf(group, error);
  Object.assign(home.knot, { name, model });
  const doc = printModel(model, emitter);
  const tied = isRecursive(group)
    ? callbackCall(`${emitter.runtime()}.recursive`, [], name, doc)
    : doc;
  return { model, doc: tied };
}

/** The old function, with its attributes and annotations, and a body that runs the codec. */
export function wrapperOf(
  emitter: Emitter,
  { reading }: Group,
  candidate: Candidate,
  codec: string,
): Doc {
  const { statement, fn, role, setting } = candidate;
  const { source } = setting;
  const [parameter] = fn?.parameters ?? [];
  if (!fn || !parameter) return source.copy(statement);
  const input =
    setting.names.definitionAt(source.file, parameter.pattern, "value")?.name.text ?? "";
  const run = (word: string): Doc => call(`${emitter.runtime()}.${word}`, [codec, input]);
  const value = input === "value" ? "decoded" : "value";
  const branches = (success: string): Doc =>
    switchOn(run("decode"), [
      { pattern: `Ok(${value})`, body: `${success}(${value})` },
      { pattern: "Error(_)", body: reading?.refusal.print(emitter.runtime()) ?? "" },
    ]);
  const bodies = {
    writer: () => run("encode"),
    fails: () => run("decodeOrThrow"),
    raises: () => run("decodeOrThrow"),
    option: () => branches("Some"),
    result: () => branches("Ok"),
  };
  const body = bodies[role === "reader" && reading ? reading.style : "writer"]();
  const arrowEnd = source.text.lastIndexOf("=>", fn.body.start) + 2;
  const keyword = /\brec\s+$/.exec(
    source.text.slice(0, candidate.binding.pattern.start).slice(-20),
  );
  const end = candidate.binding.pattern.start;
  return source.copy(statement, [
    ...(keyword ? [{ start: end - keyword[0].length, end, doc: "" }] : []),
    { start: arrowEnd, end: fn.body.end, doc: grouped(indent([line, body])) },
  ]);
}
