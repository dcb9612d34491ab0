import { MASKED, isLibraryText } from "./child/describe.ts";
import type { RejectionRules } from "./rejection-rules.ts";
import type { Behaviour } from "./protocol.ts";

const SHOWN = 300;

/** How `describe` writes an error of the engine's, such as a read of null. */
const ENGINE_ERROR = "TypeError()";

/** Whether two sides did the same. */
export function agree(old: Behaviour, current: Behaviour, rules: RejectionRules): boolean {
  if (String(old.effects) !== String(current.effects)) return false;
  if (differInErrorFields(old, current)) return false;
  const { anyThrowRejects } = rules;
  if (
    rules.isPlain &&
    current.kind === "rejects" &&
    (old.kind === "rejects" || (old.kind === "throws" && anyThrowRejects))
  )
    return true;
  const bare = old.bareMessage && rules.mustKeep(old.bareMessage) ? old.bareMessage : undefined;
  if (old.kind === "rejects" && current.kind === "rejects")
    return (
      rules.isReworded(old.text) ||
      keepsMessage(bare ?? old.text, current.text || (current.bareMessage ?? ""))
    );
  if (old.kind === "throws" && current.kind === "rejects") {
    // A library's error class may add lines of its own to what the user gave it.
    const [own = ""] = (old.ownMessage ?? bare)?.split("\n") ?? [];
    return anyThrowRejects && keepsMessage(own, current.text);
  }
  // A wrapper may throw an error of its own making around the runtime's message.
  const quotesRuntime = current.kind === "throws" && current.text.includes(MASKED);
  if (old.kind === "throws" && quotesRuntime && anyThrowRejects) return true;
  if (old.kind !== current.kind) return false;
  // The message of an engine's error quotes the source, so only its class must stay.
  if (old.kind === "throws" && old.text === ENGINE_ERROR)
    return current.text.startsWith("TypeError(");
  return old.text === current.text;
}

function differInErrorFields(
  { errorFields: a }: Behaviour,
  { errorFields: b }: Behaviour,
): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

/** A library's message may change, and so may the path around the user's own. */
function keepsMessage(old: string, current: string): boolean {
  const own = old.replace(/\n\t(at field|in ).*/s, "");
  if (own === "" || isLibraryText(old)) return true;
  // The new message may quote the old or list it with others. "no name here" does not keep "no name".
  const rests = current.split(own).slice(1);
  return rests.some((rest) => !/^ ?\w/.test(rest));
}

/** How two sides differ, as the end of a sentence. */
export function describeDifference(
  old: Behaviour,
  current: Behaviour,
  verb: string,
  rules: RejectionRules,
): string {
  if (differInErrorFields(old, current)) {
    const [was, is] = excerpts(old.errorFields ?? "", current.errorFields ?? "");
    return `a handler finds \`${was}\` on the old error, and \`${is}\` on the new one`;
  }
  const strict = { ...rules, anyThrowRejects: false };
  const sameAnswer = agree({ ...old, effects: [] }, { ...current, effects: [] }, strict);
  const [before, after] = [old, current].map((it) =>
    sameAnswer ? effectsOf(it) : it.text || it.bareMessage,
  );
  const [was, is] = excerpts(before ?? "", after ?? "");
  if (sameAnswer) return `the old code ${was}, and the new code ${is}`;
  return `the old code ${clauseOf(old, was, verb)}, and the new code ${clauseOf(current, is, verb)}`;
}

function effectsOf({ effects }: Behaviour): string {
  return effects.length === 0 ? "has no side effect" : `has the effects \`${effects.join("; ")}\``;
}

function clauseOf({ kind }: Behaviour, text: string, verb: string): string {
  switch (kind) {
    case "returns":
      return `${verb} \`${text}\``;
    case "rejects":
      return text === "" ? "rejects it" : `rejects it (${text.replace(/\s+/g, " ")})`;
    case "throws":
      return `throws \`${text}\``;
    case "halts":
      return text;
    case "needs":
      return `needs ${text}`;
  }
}

/** Long texts are cut around the first place where they part. */
function excerpts(a: string, b: string): [string, string] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = Math.max(a.length, b.length) > SHOWN ? Math.max(0, same - SHOWN / 2) : 0;
  const cut = (text: string): string =>
    `${start > 0 ? "…" : ""}${text.slice(start, start + SHOWN)}${text.length > start + SHOWN ? "…" : ""}`;
  return [cut(a), cut(b)];
}
