#!/usr/bin/env node
import { join } from "node:path";
import { BUNDLE, compileBundle } from "./code-cache.ts";

// Compiling is most of what a commit hook waits for, so these two start from bytecode. The other
// commands may `import()` the user's modules, which a script that was compiled by hand cannot do.
if (["check", "migrate"].includes(process.argv[2] ?? "")) {
  compileBundle(__dirname).run();
} else {
  require(join(__dirname, BUNDLE));
}
