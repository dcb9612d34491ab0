import { rejects } from "../../../../src/model/acceptance.ts";
import { wrap, type Comments, type Model } from "../../../../src/model/model.ts";
import { isPlainLiteral, oneOf } from "../../../../src/model/values.ts";
import type { Operands } from "./operands.ts";

/** Only undefined. */
export const nothing: Model = wrap("maybe", { kind: "oneOf", items: [] });

/** The first alternative that succeeds, with null and undefined taken out where none before reads them. */
export function unionOf(o: Operands, all: readonly Model[], comments: readonly Comments[]): Model {
  const isNull = (it: Model): boolean =>
    isPlainLiteral(it) && it.values.length === 1 && it.values[0] === null;
  const find = (test: (it: Model) => boolean, type: "null" | "undefined"): Model | undefined => {
    const first = all.find((it) => test(it) || !rejects(it, type));
    return first && test(first) && all.length > 1 ? first : undefined;
  };
  const nil = find(isNull, "null");
  const undef = find((it) => it === nothing, "undefined");
  const rest = all.filter((it) => it !== nil && it !== undef);
  const values = rest.flatMap((it) => (it.kind === "literal" ? it.values : []));
  const onlyLiterals = rest.every((it) => isPlainLiteral(it) && it.values.length === 1);
  const remarks = comments.filter((_, index) => rest.some((it) => it === all[index]));
  const core = onlyLiterals && rest.length > 0 ? o.literals(values, remarks) : oneOf(rest);
  const nullable = nil ? wrap("nullable", core) : core;
  return undef ? wrap("maybe", nullable) : nullable;
}
