import { build } from "./build/package.ts";

await build();
