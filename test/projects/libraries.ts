import type { Decoder, Field, LibraryName } from "./decoder.ts";
import type { Authoring } from "./hand-written.ts";
import type { Layout } from "./layout.ts";
import { indent, type Module, type Source } from "./module.ts";

/** A real legacy library, as the files of one project import it. */
export class Library {
  readonly name: LibraryName;
  readonly #layout: Layout;
  readonly #sources = new Map<Module, Source>();

  constructor(name: LibraryName, layout: Layout) {
    this.name = name;
    this.#layout = layout;
  }

  /** The folder of test/toolchains that has it. */
  get toolchain(): string {
    return this.name === "@glennsl/bs-json" ? "rescript-10" : "throwing-libraries";
  }

  /** The expression for one of its exports in a file. */
  use(module: Module, name: string): string {
    const source = this.#sources.get(module) ?? this.#sourceFor(module);
    this.#sources.set(module, source);
    return module.use({ source, path: [name], local: name });
  }

  write(authoring: Authoring, decoder: Decoder): void {
    const { module, own, fields } = decoder;
    const use = (name: string): string => this.use(module, name);
    const object = (member: (field: Field, code: string) => string): string => {
      const lines = fields.flatMap((field) => [
        ...(authoring.random.chance(10) ? ["// eslint-disable-next-line sort-keys"] : []),
        `${field.key}: ${member(field, this.#decoderOf(authoring, module, field))},`,
      ]);
      return `{\n${indent(lines).join("\n")}\n}`;
    };
    const plain = ({ isOptional }: Field, code: string): string =>
      isOptional ? `${use("optional")}(${code})` : code;

    switch (this.name) {
      case "decoders":
        return module.defineConstant(own, `${use("object")}(${object(plain)})`);
      case "typescript-json-decoder":
        return module.defineConstant(own, `${use("record")}(${object(plain)})`);
      case "tiny-decoders": {
        if (authoring.random.chance(2))
          return module.defineConstant(own, `${use("fieldsAuto")}(${object(plain)})`);
        const members = object((field, code) => `field("${field.key}", ${plain(field, code)})`);
        return module.defineConstant(own, `${use("fields")}((field) => (${members}))`);
      }
      case "@glennsl/bs-json": {
        const members = object(({ key, isOptional }, code) => {
          const read = (input: string): string => `${use("field")}("${key}", ${code}, ${input})`;
          return isOptional
            ? `${use("optional")}((value) => ${read("value")}, json)`
            : read("json");
        });
        return module.defineFunction(own, "json", [`return ${members};`]);
      }
    }
  }

  #decoderOf(authoring: Authoring, module: Module, { type, isList }: Field): string {
    const use = (name: string): string => this.use(module, name);
    if (this.name === "@glennsl/bs-json") {
      const item =
        typeof type === "string"
          ? use({ string: "string", number: "$$int", boolean: "bool" }[type])
          : authoring.refer(module, type);
      return isList ? `(items) => ${use("array")}(${item}, items)` : item;
    }
    const item = typeof type === "string" ? use(type) : this.#nested(authoring, module, type);
    return isList ? `${use("array")}(${item})` : item;
  }

  /** These combinators run when their file loads, at which time a file in a cycle may not have. */
  #nested(authoring: Authoring, module: Module, decoder: Decoder): string {
    const name = authoring.refer(module, decoder);
    const isLate = this.#layout.hasCycles;
    if (decoder.style === "decoders")
      return isLate ? `${this.use(module, "lazy")}(() => ${name})` : name;
    const callback = isLate ? `(value${module.typed("unknown")}) => ${name}(value)` : name;
    return this.name === "decoders"
      ? `${this.use(module, "unknown")}.transform(${callback})`
      : callback;
  }

  #sourceFor(module: Module): Source {
    const isBsJson = this.name === "@glennsl/bs-json";
    // Two builds of bs-json in one program would each have their own DecodeError.
    const isEsm = isBsJson
      ? this.#layout.system === "esm"
      : module.syntax === "esm" && (this.name !== "typescript-json-decoder" || module.isTypeScript);
    const file = isBsJson ? `/src/Json_decode.${isEsm ? "mjs" : "bs.js"}` : "";
    return {
      name: "decode",
      syntax: isEsm ? "esm" : "commonjs",
      hasNamedExports: true,
      specifierFor: () => this.name + file,
    };
  }
}
