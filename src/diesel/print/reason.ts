import type { DieselConfig } from "../config.ts";
import type { Shape } from "../shape.ts";
import { modules, modulesText } from "./modules.ts";

const keywords = (
  "and as asr assert begin class constraint do done downto else end esfun exception external false " +
  "for fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match " +
  "method mod module mutable new nonrec object of open or pri private pub rec sig struct switch " +
  "then to true try type val virtual when while with"
).split(" ");

/** Types alone: the runtime has no Reason module, and the annotations' PPX makes the codecs. */
export function reason(shape: Shape, config: DieselConfig): string {
  const items = modules(shape, config, {
    keywords,
    terminator: ";",
    hiddenModule: "{ };",
    apply: (container, item) => `${container}(${item})`,
    annotation: (text) => `[@${text.replace(/^@/, "")}]`,
    annotates: () => true,
    afterAlias: () => [],
    afterRow: () => [],
  });
  return modulesText(items, 80);
}
