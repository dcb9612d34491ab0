import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../project/encoding.ts";
import type { Definition } from "./definitions.ts";
import type { Stage } from "./staging/stage.ts";

/** What is known of how the old code says no. */
export interface Manner {
  /** Its refusal is not an exception that can be told from others, as bs-json's can. */
  readonly anyThrowRejects: boolean;
  /** Whether a message that shows no author is one that the user wrote. */
  isOwn(message: string): boolean;
}

export function mannerOf(definition: Definition, { copy }: Stage, isWrapper: boolean): Manner {
  const { file, transform, failure } = definition;
  // In JavaScript that a PPX generated, the PPX's own messages stand in the file too.
  const isGenerated = transform === "ppx-codecs" && !file.endsWith(".res");
  // A variant leaves the making of the user's own Result to the wrapper, if any caller reads it.
  const isLeft = transform === "array-variants" && failure === "result" && !isWrapper;
  let source: string | undefined;
  return {
    anyThrowRejects: transform !== "bs-json",
    isOwn(message) {
      if (isGenerated || isLeft) return false;
      const text = (source ??= decodeText(readFileSync(join(copy, file))).text);
      return ['"', "'", "`"].some((quote) => text.includes(quote + message + quote));
    },
  };
}
