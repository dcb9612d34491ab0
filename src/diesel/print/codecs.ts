import { Code } from "../../model/code.ts";
import { primitive, reference, wrap, type Model, type WrapperName } from "../../model/model.ts";
import { objectOf } from "../../model/values.ts";
import type { Field, Type } from "../shape.ts";
import type { Container } from "../type-names.ts";

/** What differs between languages on the way from a type to the model of its codec. */
export interface Codecs {
  readonly wrappers: Readonly<Record<Container, WrapperName>>;
  readonly row: string;
  alias(name: string): string;
}

export function codecOf(type: Type, codecs: Codecs): Model {
  switch (type.kind) {
    case "scalar":
      return primitive(type.scalar.primitive);
    case "container":
      return wrap(codecs.wrappers[type.name], codecOf(type.item, codecs));
    case "alias":
      return reference(codecs.alias(type.name));
    case "row":
      return reference(codecs.row);
    case "external": {
      const name = externalCodec(type.path);
      return reference(type.item ? [name, "(", Code.codec(codecOf(type.item, codecs)), ")"] : name);
    }
  }
}

/** `Status.codec` for `Status.t`, and `Types.moodCodec` for `Types.mood` or `Types.Mood`. */
function externalCodec(path: string): string {
  return path.replace(/(\w)(\w*)$/, (name, first: string, rest: string) =>
    name === "t" ? "codec" : `${first.toLowerCase()}${rest}Codec`,
  );
}

export function rowCodec(
  fields: readonly Field[],
  nameOf: (field: Field) => string,
  codecs: Codecs,
): Model {
  const members = fields
    .filter(({ hidden }) => !hidden)
    .map((field) => ({ name: nameOf(field), key: field.key, model: codecOf(field.type, codecs) }));
  return objectOf(members);
}
