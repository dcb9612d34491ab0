import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildIfStale } from "../../scripts/build/package.ts";

export default async function setup(): Promise<() => void> {
  await buildIfStale();
  const folder = mkdtempSync(join(tmpdir(), "recodec-test-"));
  process.env.RECODEC_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
