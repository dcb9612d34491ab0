import { join } from "node:path";
import { TextFile } from "../../src/config/text-file.ts";

export const schema = TextFile.read(join(import.meta.dirname, "schema.rs"), "schema.rs");
export const config = TextFile.read(join(import.meta.dirname, "config.yaml"), "config.yaml");
