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
