import type { Doc } from "prettier";
import { literal } from "../../languages/rescript/spelling.ts";
import { bracketed } from "../../layout/brackets.ts";
import type { Case, Member, StoredVariantModel } from "../../model/model.ts";
import { emit } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { call, callbackCall, opensWithBracket } from "./layout.ts";
import { printModel, printRead, runtimeName } from "./model.ts";

/** `C.storedRecord(o => ...)`. In ReScript it takes the place of `C.object`, where JavaScript wraps that. */
export function printStoredRecord(
  members: readonly Member[],
  build: Case["build"],
  emitter: Emitter,
): Doc {
  const callee = runtimeName(emitter, "storedRecord");
  const [builder, body] = printCallback(members, build, emitter);
  return opensWithBracket(body)
    ? [callee, "(", builder, " => ", body, ")"]
    : callbackCall(callee, [], builder, body);
}

export function printStoredVariant({ cases, tagKey }: StoredVariantModel, emitter: Emitter): Doc {
  const name = (word: string): string => runtimeName(emitter, word);
  const items = cases.map((it) => {
    if ("kind" in it) return { doc: call(name("otherwise"), [printModel(it, emitter)]) };
    const { tag, parts, build } = it;
    const isFloat = typeof tag === "number" && (tag | 0) !== tag && Number.isInteger(tag);
    const value = tag === null ? name("jsonNull") : literal(tag) + (isFloat ? "." : "");
    return {
      doc: callbackCall(name("storedCase"), [value], ...printCallback(parts, build, emitter)),
    };
  });
  const list = bracketed("[", items, "]", { trailingComma: true, expanded: true });
  if (tagKey === "TAG") return [name("storedVariant"), "(", list, ")"];
  return call(name("storedVariant"), [["~tag=", literal(tagKey)], list]);
}

function printCallback(
  parts: Case["parts"],
  build: Case["build"],
  emitter: Emitter,
): [parameter: string, body: Doc] {
  const builder = parts.length > 0 ? emitter.source.freeName("o", "obj") : "_";
  const reads = parts.map((part) => printRead(builder, part, emitter));
  return [builder, emit(build, emitter, reads)];
}
