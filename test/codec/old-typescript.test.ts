import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkout } from "../toolchains/checkout.ts";
import { spawn } from "../toolchains/process.ts";
import { javascriptProject } from "../toolchains/sandbox.ts";
import { installed } from "./installed.ts";

const program = `
import * as C from "recodec/codec";
import * as R from "recodec/result";

const port = C.object({ name: C.string, depth: C.ifDefined(C.number), at: C.tuple(C.int, C.literal("N", "S")) });
const both = C.allOf(port, C.withoutUndefined(C.object({ note: C.orUndefined(C.string) })));
export const value: { name: string; depth?: number; at: [number, "N" | "S"]; note?: string } = C.decodeOrThrow(both, 0);
export const name: string = R.getOr(C.decode(C.string, 0), "none");
// @ts-expect-error
export const wrong: number = C.decodeOrThrow(port, 0).name;
`;

test("TypeScript 3.9 reads the runtime's types under skipLibCheck", () => {
  const manifests = ["codec", "result"].map((it) => [
    `node_modules/recodec/${it}/package.json`,
    fs.readFileSync(path.join(checkout, it, "package.json"), "utf8"),
  ]);
  const sandbox = installed({ "main.ts": program, ...Object.fromEntries(manifests) });
  const flags = [
    "--strict",
    "--skipLibCheck",
    "--noEmit",
    "--target",
    "es2018",
    "--moduleResolution",
    "node",
  ];
  const tsc = path.join(
    javascriptProject({ toolchain: "typescript-3" }).dir,
    "node_modules/typescript/bin/tsc",
  );
  expect(spawn(sandbox.dir, process.execPath, [tsc, ...flags, "main.ts"])).toMatchObject({
    stdout: "",
    status: 0,
  });
}, 60_000);
