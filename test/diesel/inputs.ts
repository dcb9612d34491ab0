import { join } from "node:path";
import { TextFile } from "../../src/config/text-file.ts";

const folder = join(import.meta.dirname, "../../fixtures/diesel");

export const schema = TextFile.read(join(folder, "schema.rs"), "schema.rs");
export const config = TextFile.read(join(folder, "config.yaml"), "config.yaml");
