import { createRequire } from "node:module";
import path from "node:path";
import { javascriptProject } from "../../toolchains/sandbox.ts";

/** The toolchains with the oldest and the newest release of each table, and some between. */
const toolchains = [
  "oldest-libraries",
  "older-libraries",
  "old-libraries",
  "decoders-1",
  "throwing-libraries",
  "validators",
];

/** Each package of each of those toolchains. */
export function releases() {
  return toolchains.flatMap((toolchain) => {
    const manifest = path.join(import.meta.dirname, "../../toolchains", toolchain, "package.json");
    const { dependencies } = createRequire(import.meta.url)(manifest);
    return Object.entries<string>(dependencies).map(([name, version]) => ({
      toolchain,
      name,
      version,
    }));
  });
}

export function exportsOf(toolchain: string, name: string): Record<string, unknown> {
  return createRequire(path.join(javascriptProject({ toolchain }).dir, "main.cjs"))(name);
}

/** The names of the methods of a package's decoder of an object, which has the most. */
export function methodsOfDecoders(exported: Record<string, unknown>): string[] {
  const make = exported.Object ?? exported.Record ?? exported.object ?? exported.record;
  const decoder: Record<string, unknown> = typeof make === "function" ? make({}) : {};
  const names = new Set<string>();
  const builtIn: unknown[] = [Object.prototype, Function.prototype];
  for (let it = decoder; !builtIn.includes(it); it = Object.getPrototypeOf(it))
    for (const name of Object.getOwnPropertyNames(it)) names.add(name);
  return [...names].filter((it) => !(it in Function) && typeof decoder[it] === "function");
}
