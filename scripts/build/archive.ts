import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { packageRoot } from "../../src/project/installation.ts";
import { ARCHIVE_FOLDER, archiveName } from "../../src/project/vendor/archive.ts";
import type { Tree } from "./tree.ts";

const SHIPPED =
  /^(dist\/runtime\/.*|codec\/rescript\/\w+\.resi?|(codec|codec\/rescript|lib|result)\/package\.json)$/;
const FROM_THE_ROOT = ["LICENSE", "bsconfig.json", "rescript.json"];

/** The time that npm gives to each file that it packs. */
const attrs = { mtime: Date.UTC(1985, 9, 26, 8, 15), mode: "644", uid: 0, gid: 0 };

/** The runtime as a package of its own, which has the tool's name and so serves the same imports. */
export function archiveFile(files: Tree): Tree {
  const read = (path: string): Buffer => readFileSync(join(packageRoot, path));
  const { name, version, license, type, sideEffects, exports } = JSON.parse(
    read("package.json").toString(),
  );
  const entries = ["./codec", "./result", "./codec/*", "./lib/*", "./package.json"];
  const manifest = {
    name,
    version,
    description: "The runtime of recodec, without its command line",
    license,
    type,
    sideEffects,
    exports: Object.fromEntries(entries.map((entry) => [entry, exports[entry]])),
  };
  const contents: [string, Buffer][] = [
    ["package.json", Buffer.from(`${JSON.stringify(manifest, undefined, 2)}\n`)],
    ...FROM_THE_ROOT.map((path): [string, Buffer] => [path, read(path)]),
    ...[...files].filter(([path]) => SHIPPED.test(path)),
  ];
  const tar = createTar(contents.map(([path, data]) => ({ name: `package/${path}`, data, attrs })));
  const hash = createHash("sha256").update(tar).digest("hex").slice(0, 8);
  return new Map([
    [`${ARCHIVE_FOLDER}/${archiveName(version, hash)}`, gzipSync(tar, { level: 9 })],
  ]);
}
