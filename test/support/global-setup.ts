import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup(): () => void {
  const folder = mkdtempSync(join(tmpdir(), "recodec-test-"));
  process.env.RECODEC_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
