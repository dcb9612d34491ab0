import { Code, filled, isKind } from "../../model/code.ts";
import type { TupleModel } from "../../model/model.ts";
import { reactionToUndefined } from "./absence.ts";
import { helped, method, reading, z, type ZodFile } from "./file.ts";
import { returned, schemaOf, showsIfRun } from "./schema.ts";
import { piped, typed } from "./types.ts";

export function tupleSchema(
  { items, build, anyLength }: TupleModel,
  file: ZodFile,
  readsOn = false,
): Code {
  // zod runs every item whatever the length, and lets the last ones be missing if they take undefined.
  const shown = items.findIndex((it) => showsIfRun(it, file));
  const before = shown === -1 ? items : items.slice(0, shown);
  const declared = before.findLastIndex((it) => reactionToUndefined(it) === "issue") + 1;
  const schemas = items.map((it) => schemaOf(it, file));
  const head = schemas.slice(0, declared);
  const tuple = anyLength
    ? z("tuple", Code.array(head), z("unknown"))
    : z("tuple", Code.array([...head, ...items.slice(declared).map(() => z("unknown"))]));
  const name = file.parameter("items");
  const part = (index: number): Code =>
    index < declared
      ? `${name}[${index}]`
      : helped("parseAt", `${index}`, schemas[index] ?? "", `${name}[${index}]`);
  const value =
    build === undefined ? Code.array(items.map((_, index) => part(index))) : filled(build, part);
  if (declared === items.length) {
    const parameters = items.length > 1 || isKind(build, "part") ? [name] : [];
    return build === undefined
      ? tuple
      : method(tuple, "transform", Code.fn(parameters, typed(value, file, items)));
  }
  if (readsOn)
    return piped(
      method(z("array", z("unknown")), "length", `${items.length}`),
      z("tuple", Code.array(schemas)),
      file,
    );
  return reading(file, (json) =>
    Code.block([
      [`const ${name} = `, method(tuple, "parse", json), file.semicolon],
      returned(typed(value, file, items), file),
    ]),
  );
}
