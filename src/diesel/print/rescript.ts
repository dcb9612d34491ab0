import { keywords } from "../../languages/rescript/parser/scanner.ts";
import { Code } from "../../model/code.ts";
import type { DieselConfig } from "../config.ts";
import type { Module, Shape } from "../shape.ts";
import { codecOf, rowCodec, type Codecs } from "./codecs.ts";
import { HEADER } from "./layout.ts";
import { modules, modulesText, PREAMBLE } from "./modules.ts";

const WIDTH = 100;

export function rescript(shape: Shape, config: DieselConfig): string {
  const codecs = (typeName: (name: string) => string): Codecs => ({
    wrappers: {
      array: "array",
      list: "list",
      option: "option",
      nullable: "nullable",
      dict: "dict",
    },
    row: "codec",
    alias: (name) => `${typeName(name)}Codec`,
  });

  const items = modules(shape, config, {
    // The last three are keywords in some versions only.
    keywords: [...keywords, "await", "async", "lazy"],
    terminator: "",
    hiddenModule: "{}",
    apply: (container, item) => `${container}<${item}>`,
    annotation,
    // An empty record crashes both decco and `@deriving(jsConverter)`.
    annotates: (module) => !isEmpty(module),
    afterAlias: (name, type, typeName) => [
      [`let ${name}Codec = `, Code.codec(codecOf(type, codecs(typeName)))],
    ],
    afterRow(module, fieldName, typeName): Code[] {
      if (isEmpty(module)) return [["let codec = ", Code.runtime("object", ["(_): t => {}"])]];
      return [["let codec = ", Code.codec(rowCodec(module.fields, fieldName, codecs(typeName)))]];
    },
  });
  // Only `Js.Json.t` and its like exist in every version, but ReScript 12 calls them deprecated.
  const suppression = /\bJs\./.test(modulesText(items, WIDTH)) ? ['@@warning("-3")'] : [];
  return modulesText([HEADER, ...suppression, PREAMBLE, ...items], WIDTH);
}

function isEmpty({ fields }: Module): boolean {
  return fields.every(({ hidden }) => hidden);
}

/** A config writes `bs.deriving jsConverter`, as Reason does. ReScript 12 knows no `bs.` prefix. */
function annotation(text: string): string {
  return `@${text.replace(/^@?(?:bs\.)?/, "").replace(/^([\w.]+)\s+(.+)$/, "$1($2)")}`;
}
