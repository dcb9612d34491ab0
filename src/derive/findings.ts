import type { Observation } from "../findings/finding.ts";
import type { Direction, Model } from "../model/model.ts";
import { quoted } from "../plan/findings.ts";
import type { Migration } from "../transform/transform.ts";

/** Why a site stays as it is. */
export interface Refusal {
  readonly rule: "not-json" | "doubted-type" | "codec-out-of-reach" | "unknown-use";
  readonly message: string;
}

/** The codec that a read or a write gets from its type. */
export interface Derived {
  /** Without `type`, it is the codec that checks nothing. */
  readonly model: Model;
  /** The type as it is written, if a codec was derived from it. */
  readonly type: string | undefined;
  /** What has no codec: parts of the type, or the whole of it. Empty if no type is known. */
  readonly unchecked: readonly string[];
  /** In TypeScript, the `<T>` that keeps the site's type as it was, where inference might not. */
  readonly typeArgument?: string;
}

/** An unchecked read or write, as its findings describe it. */
export interface Access {
  /** The old code, as in "`deserializeUnsafe`". */
  readonly subject: string;
  readonly direction: "read" | "write";
}

/** The function that a pass replaces at sites that read, and at those that write, as code. */
export type SiteFunctions = Partial<Record<Access["direction"], string>>;

/** What `verify` compares for a derived codec: each function, with the codec that takes its place. */
export function siteMigrations(
  codec: Pick<Migration, "file" | "offset" | "after" | "model">,
  { read, write }: SiteFunctions,
): Migration[] {
  const of = (direction: Direction, code: string | undefined): Migration[] =>
    code === undefined
      ? []
      : [{ ...codec, direction, before: code, atSites: code, failure: "throws", parameters: 0 }];
  return [...of("decode", read), ...of("encode", write)];
}

export function outOfReach(message: string): Refusal {
  return { rule: "codec-out-of-reach", message };
}

export function notJson(type: string, part: string): Refusal {
  return {
    rule: "not-json",
    message: `${quoted(type)} has a part that JSON cannot hold: ${part}.`,
  };
}

export function doubted(type: string, code: string): Refusal {
  return {
    rule: "doubted-type",
    message: `${quoted(code)} provides for data that ${quoted(type)} rules out, on which a codec would throw.`,
  };
}

export function observationsOf(
  file: string,
  offset: number,
  { subject, direction }: Access,
  outcome: Derived | Refusal,
): Observation[] {
  const at = (rule: Observation["rule"], message: string): Observation => ({
    file,
    offset,
    rule,
    message,
  });
  if ("rule" in outcome) return [at(outcome.rule, outcome.message)];
  const { type, unchecked } = outcome;
  const parts = [...new Set(unchecked)].join(", ");
  if (type === undefined) {
    const reason = parts === "" ? "its type is not known here" : `no codec is derived for ${parts}`;
    return [
      at("use", `${subject} becomes a call that gives a Result.`),
      at("still-unchecked", `The value is still unchecked: ${reason}.`),
    ];
  }
  const checked = `Data that is not ${quoted(type)} used to pass here, and is now refused as bad JSON is.`;
  return [
    at("use", `${subject} now ${direction}s with a codec for ${quoted(type)}.`),
    ...(direction === "read" ? [at("now-checked", checked)] : []),
    ...(parts === ""
      ? []
      : [at("still-unchecked", `Inside ${quoted(type)}, no codec is derived for ${parts}.`)]),
  ];
}
