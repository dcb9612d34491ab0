import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const root =
  process.env.RECODEC_TEST_CACHE ??
  path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"), "recodec-test");

/**
 * A folder outside the checkout that `fill` makes once for each `key`, however many test processes
 * ask at once. It is filled in place, under a lock, because compilers record absolute paths.
 */
export function cached(name: string, key: readonly string[], fill: (dir: string) => void): string {
  const hash = createHash("sha256")
    .update(JSON.stringify([process.platform, process.arch, ...key]))
    .digest("hex");
  const dir = path.join(root, `${name.replace(/[^\w.-]/g, "_")}-${hash.slice(0, 12)}`);
  const done = `${dir}.done`;
  if (fs.existsSync(done)) return dir;

  fs.mkdirSync(root, { recursive: true });
  const release = lock(`${dir}.lock`);
  try {
    if (!fs.existsSync(done)) {
      fs.rmSync(dir, { recursive: true, force: true });
      fs.mkdirSync(dir);
      fill(dir);
      fs.writeFileSync(done, "");
    }
  } finally {
    release();
  }
  return dir;
}

/** Takes the first numbered lock that is free. A dead holder's lock is passed over, never removed. */
function lock(prefix: string): () => void {
  const mine = `${prefix}.pid${process.pid}`;
  fs.writeFileSync(mine, String(process.pid));
  for (let attempt = 0; ;) {
    const file = `${prefix}.${attempt}`;
    try {
      fs.linkSync(mine, file);
      fs.rmSync(mine);
      return () => fs.rmSync(file);
    } catch (error: any) {
      if (error.code !== "EEXIST") throw error;
    }
    if (isAbandoned(file)) attempt++;
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  }
}

function isAbandoned(file: string): boolean {
  try {
    process.kill(Number(fs.readFileSync(file, "utf8")), 0);
    return false;
  } catch (error: any) {
    return error.code === "ESRCH";
  }
}
