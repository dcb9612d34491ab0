import { parentPort } from "node:worker_threads";
import type { SourceFile } from "../project/project.ts";
import { syntaxFaults } from "./syntax-check.ts";

parentPort?.on("message", async (files: readonly SourceFile[]) => {
  parentPort?.postMessage(await syntaxFaults(files, 0));
});
