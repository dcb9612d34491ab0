import type { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { moduleName } from "../../../src/languages/javascript/modules/graph.ts";
import { camelCase } from "../../../src/model/naming.ts";
import { directionsOf, type Definition } from "./definitions.ts";
import { submodulesHolding } from "./submodules.ts";

/**
 * The compiler flattens submodules, and numbers the names that then clash. Their codecs take the
 * submodule's name instead: `status_decode$1` of `Search` gives `searchStatusCodec`.
 */
export function nameDefinitions(buffers: EditBuffers, definitions: readonly Definition[]): void {
  for (const definition of definitions) {
    const [coder] = definition.coders;
    const module = submodulesHolding(coder)[0]?.name;
    const isShared = definitions.some(
      (it) => it !== definition && it.coders[0].type === coder.type,
    );
    const words =
      coder.type === "t"
        ? [module ?? moduleName(coder.script.file.path)]
        : [isShared ? module : undefined, coder.type];
    const stem = camelCase([...new Set(words.map((it) => it && camelCase(it)))].join(" "));
    definition.name = buffers.exportName(coder.script, [(stem || "value") + roleOf(definition)]);
  }
}

/** Its name inside a submodule, where the type's own is enough. */
export function keyOfCodec(definition: Definition): string {
  const { type } = definition.coders[0];
  return type === "t" ? roleOf(definition).toLowerCase() : type + roleOf(definition);
}

function roleOf(definition: Definition): string {
  const [only, other] = directionsOf(definition);
  if (other) return "Codec";
  return only === "decode" ? "Decoder" : "Encoder";
}

/** A name for a parameter that hides nothing which the code around it names. */
export function nameApart(base: string, code: string): string {
  const words = new Set(code.match(/[\w$]+/g));
  let name = base;
  for (let n = 2; words.has(name); n++) name = base + n;
  return name;
}
