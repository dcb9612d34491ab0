import { packagesAround, rangeIn } from "../project/packages.ts";
import { describeVersions, isWithin, versionsOf } from "../project/versions.ts";
import { moveToZod } from "./javascript/pass.ts";
import type { Target } from "./target.ts";

/** What an absent key means to a schema changed between the releases of zod 4 before this one. */
const RANGE = "^4.6.0";

export const zod: Target = {
  name: "zod",
  language: "javascript",
  package: { name: "zod", range: RANGE },
  isUsedIn: ({ text }) => /["']zod["']/.test(text),
  refusal(project, path) {
    const own = versionsOf(project, path, "zod");
    // One that only a dependency brought along gives way to the project's own.
    const isListed = packagesAround(project, path).some((it) => rangeIn(it, "zod") !== undefined);
    if (own && isListed && !isWithin(own, RANGE))
      return `--to zod writes zod ${RANGE}, and ${describeVersions("zod", own)}. Upgrade zod first.`;
    const compiler = /\.[cm]?tsx?$/.test(path)
      ? versionsOf(project, path, "typescript")
      : undefined;
    if (compiler && isWithin(compiler, "<5.0.0-0"))
      return `zod 4 needs TypeScript 5, and ${describeVersions("typescript", compiler)}. Upgrade TypeScript first.`;
    return undefined;
  },
  pass: moveToZod,
};
