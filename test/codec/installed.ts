import fs from "node:fs";
import path from "node:path";
import { checkout } from "../toolchains/checkout.ts";
import { spawn } from "../toolchains/process.ts";
import { Sandbox } from "../toolchains/sandbox.ts";

/** A project of these files, with the built runtime installed as `recodec`. */
export function installed(files: Record<string, string>): Sandbox {
  const project = new Sandbox();
  project.write(files);
  const copy = (from: string, to: string) =>
    fs.cpSync(path.join(checkout, from), path.join(project.dir, to, from), { recursive: true });
  copy("package.json", "node_modules/recodec");
  copy("dist/runtime", "node_modules/recodec");
  copy("node_modules/@standard-schema/spec", ".");
  return project;
}

export function typeCheck(project: Sandbox, args: readonly string[]) {
  const flags = "--noEmit --strict --exactOptionalPropertyTypes --module nodenext --types node";
  const { stdout, status } = spawn(project.dir, process.execPath, [
    path.join(checkout, "node_modules/typescript/bin/tsc"),
    ...flags.split(" "),
    ...["--typeRoots", path.join(checkout, "node_modules/@types"), ...args],
  ]);
  return { stdout, status };
}
