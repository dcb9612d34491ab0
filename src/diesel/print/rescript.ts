import type { Doc } from "prettier";
import { keywords } from "../../languages/rescript/parser/scanner.ts";
import { Emitter } from "../../languages/rescript/emitter.ts";
import { printModel } from "../../emit/rescript/model.ts";
import type { Project } from "../../project/project.ts";
import type { DieselConfig } from "../config.ts";
import type { Module, Shape } from "../shape.ts";
import { codecOf, rowCodec, type Codecs } from "./codecs.ts";
import { HEADER, file } from "./layout.ts";
import { modules } from "./modules.ts";

const WIDTH = 100;
const PREAMBLE = "module C = Recodec";

/** The generated file uses nothing of a project but the runtime. */
const noProject: Project = {
  root: "",
  complete: false,
  variants: undefined,
  paths: [],
  file: () => undefined,
  search: () => [],
  unparsed: () => [],
  read: () => undefined,
  runtimeSpecifier: () => "",
};

export function rescript(shape: Shape, config: DieselConfig): string {
  const emitter = new Emitter(noProject, {
    path: "Schema.res",
    language: "rescript",
    text: PREAMBLE,
    editable: true,
  });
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
    print: (model) => printModel(model, emitter),
  });

  const docs = modules(shape, config, {
    // The last three are keywords in some versions only.
    keywords: [...keywords, "await", "async", "lazy"],
    terminator: "",
    hiddenModule: "{}",
    apply: (container, item) => `${container}<${item}>`,
    annotation,
    // An empty record crashes both decco and `@deriving(jsConverter)`.
    annotates: (module) => !isEmpty(module),
    afterAlias: (name, type, typeName) => [
      [`let ${name}Codec = `, printModel(codecOf(type, codecs(typeName)), emitter)],
    ],
    afterRow(module, fieldName, typeName): Doc[] {
      if (isEmpty(module)) return ["let codec = C.object((_): t => {})"];
      return [
        ["let codec = ", printModel(rowCodec(module.fields, fieldName, codecs(typeName)), emitter)],
      ];
    },
  });
  // Only `Js.Json.t` and its like exist in every version, but ReScript 12 calls them deprecated.
  const suppression = /\bJs\./.test(file(docs, WIDTH)) ? ['@@warning("-3")'] : [];
  return file([HEADER, ...suppression, PREAMBLE, ...docs], WIDTH);
}

function isEmpty({ fields }: Module): boolean {
  return fields.every(({ hidden }) => hidden);
}

/** A config writes `bs.deriving jsConverter`, as Reason does. ReScript 12 knows no `bs.` prefix. */
function annotation(text: string): string {
  return `@${text.replace(/^@?(?:bs\.)?/, "").replace(/^([\w.]+)\s+(.+)$/, "$1($2)")}`;
}
