import fs from "node:fs";
import path from "node:path";
import { cached } from "./cache.ts";
import { succeed } from "./process.ts";

/** The packages that the set in the folder `name` asks for, with their versions. */
export function packagesOf(name: string): Record<string, string> {
  return JSON.parse(readSet(name, "package.json")).dependencies;
}

/** The `node_modules` folder of a set, installed on first use. It is shared: never write to it. */
export function install(name: string): string {
  const lock = readSet(name, "package-lock.json");
  const dir = cached(name, [lock], (target) => {
    fs.writeFileSync(path.join(target, "package.json"), readSet(name, "package.json"));
    fs.writeFileSync(path.join(target, "package-lock.json"), lock);
    // The compilers and the PPXs put their binaries in place from install scripts.
    succeed(target, "npm", ["ci", "--legacy-peer-deps", "--no-audit", "--no-fund"]);
  });
  return path.join(dir, "node_modules");
}

function readSet(name: string, file: string): string {
  return fs.readFileSync(path.join(import.meta.dirname, name, file), "utf8");
}
