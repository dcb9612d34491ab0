import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function packageAbove(folder: string): string {
  return existsSync(join(folder, "package.json")) ? folder : packageAbove(dirname(folder));
}

/** Where this copy of recodec lies, whether it runs from its sources or from `dist`. */
export const packageRoot = packageAbove(dirname(fileURLToPath(import.meta.url)));

export function ownVersion(): string {
  const manifest: { version: string } = JSON.parse(
    readFileSync(join(packageRoot, "package.json"), "utf8"),
  );
  return manifest.version;
}
