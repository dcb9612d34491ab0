import { packageNames as bsJson } from "../../../transforms/bs-json/combinators.ts";
import { packageNames as ppx } from "../../../transforms/ppx-codecs/releases.ts";

const byTransform = {
  "bs-json": bsJson,
  "ppx-codecs": Object.values(ppx).flat(),
  "throwing-decoders": ["tiny-decoders", "typescript-json-decoder", "decoders"],
};

/**
 * The transform that replaces each legacy package. A pass names a package only when it has read
 * code that uses it, and a report has to name one that no pass got to as well.
 */
export const legacyPackages: ReadonlyMap<string, string> = new Map(
  Object.entries(byTransform).flatMap(([transform, names]) =>
    names.map((name) => [name, transform]),
  ),
);
