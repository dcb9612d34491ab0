import { expect, test } from "vitest";
import { transforms } from "../../transforms/registry.ts";
import { migrateFiles } from "../support/project.ts";
import { pages, readPage } from "./pages.ts";

// A block fenced as `js before` must migrate to the `js after` block that follows it. After
// `before` may stand `only=<transform>`, `variants=<form>` and `uses=<package>@<version>`.
const pair = /^```(\w+) before([^\n]*)\n(.*?)^```\n.*?^```\1 after\n(.*?)^```$/gms;

for (const page of pages) {
  [...readPage(page).matchAll(pair)].forEach(([, language, flags, before, after], index) => {
    test(`${page}, example ${index + 1}`, async () => {
      const { only, variants, uses } = Object.fromEntries(
        flags.split(" ").map((flag) => flag.split("=")),
      );
      const [, name = "@glennsl/bs-json", version = "5.0.4"] = /^(.+)@(.+)$/.exec(uses) ?? [];
      const file = language.startsWith("res") ? "src/Example.res" : `example.${language}`;
      const outcome = await migrateFiles(
        {
          [file]: before,
          "package.json": JSON.stringify({ private: true, dependencies: { [name]: version } }),
          "bsconfig.json": JSON.stringify({
            name: "example",
            sources: "src",
            "bs-dependencies": [name],
            "ppx-flags": /decco|spice/.test(name) ? [`${name}/ppx`] : [],
          }),
        },
        transforms.filter((transform) => (only ? transform.name === only : !transform.optIn)),
        { variants },
      );
      expect(outcome.after[file]).toBe(after);
    });
  });
}
