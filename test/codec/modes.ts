import { buildSync } from "esbuild";
import path from "node:path";
import vm from "node:vm";
import type * as Runtime from "../../codec/index.ts";
import { checkout } from "../toolchains/checkout.ts";

export type Codecs = typeof Runtime;

const entryPoints = [path.join(checkout, "codec/index.ts")];
const options = { entryPoints, bundle: true, write: false, format: "cjs" } as const;
export const bundle = buildSync(options).outputFiles![0]!.text;

/** A copy of the runtime. Copies that are given the same `global` share their state. */
export function load(compile?: "hot" | "always" | "never", global = {}, make = Function): Codecs {
  const module = { exports: {} as Codecs };
  vm.compileFunction(bundle, ["module", "globalThis", "Function"])(module, global, make);
  if (compile) module.exports.configure({ compile });
  return module.exports;
}

export const modes = [
  ["interpreted", load("never")],
  ["compiled", load("always")],
] as const;

/** The value, or the error as text. */
export function outcome(C: Codecs, codec: Runtime.Decoder<unknown>, json: unknown) {
  const result = C.decode(codec, json);
  return result.ok ? result.value : C.explain(result.error);
}
