import { expect, test } from "vitest";
import { throwingDecoders } from "../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../support/project.ts";

const json = JSON.stringify;

/** What the run says of a workspace that asks for `range`. Nothing, if its decoder migrates. */
async function verdict(range: string | undefined, files: Record<string, string>) {
  const { findings, rewrites } = await migrateFiles(
    {
      "package.json": json({ private: true }),
      "app/package.json": json({ name: "app", private: true, dependencies: { decoders: range } }),
      "app/a.mjs": 'import { object, string } from "decoders";\nconst a = object({ a: string });\n',
      ...files,
    },
    [throwingDecoders],
  );
  const finding = findings.find(({ rule }) => rule === "unsupported-version");
  expect(rewrites.length === 0).toBe(finding !== undefined);
  return /because (.*)\. recodec/.exec(finding?.message ?? "")?.[1];
}

const sources: Record<string, (version: string) => Record<string, string>> = {
  installed: (version) => ({ "node_modules/decoders/package.json": json({ version }) }),
  "locked by npm": (version) => ({
    "package-lock.json": json({
      packages: {
        "node_modules/decoders": { version: "1.0.0" },
        "app/node_modules/decoders": { version },
      },
    }),
  }),
  "locked by npm 6": (version) => ({
    "app/package-lock.json": json({ dependencies: { decoders: { version } } }),
  }),
  "locked by pnpm": (version) => ({
    "pnpm-lock.yaml": `importers:\n  app:\n    dependencies:\n      decoders:\n        version: ${version}(a@1.0.0)\n`,
  }),
  "locked by Yarn 1": (version) => ({
    "yarn.lock": `decoders@1.0.0:\n  version "1.0.0"\n\ndecoders@^1.1.0, decoders@^1.20.0:\n  version "${version}"\n`,
  }),
  "locked by Yarn 4": (version) => ({
    "yarn.lock": `"decoders@npm:1.0.0":\n  version: 1.0.0\n\n"decoders@npm:^1.20.0":\n  version: ${version}\n`,
  }),
  "locked by Bun": (version) => ({
    "bun.lock": `{ "packages": { "decoders": ["decoders@${version}", ""], }, }`,
  }),
};

test.each(Object.entries(sources))("the whole version counts when %s", async (how, files) => {
  expect(await verdict("^1.20.0", files("1.25.5"))).toBeUndefined();
  expect(await verdict("^1.20.0", files("1.22.2"))).toBe(`decoders 1.22.2 is ${how.split(" ")[0]}`);
});

test("a range must lie wholly among the known releases", async () => {
  expect(await verdict("^2.1.0", {})).toBeUndefined();
  expect(await verdict("^1.20.0", {})).toMatch(/asks for decoders \^1.20.0/);
  expect(await verdict("^3.0.0", {})).toMatch(/asks for decoders \^3.0.0/);
});

test.each(["latest", "catalog:", "github:a/b", undefined])("%s says nothing", async (range) => {
  expect(await verdict(range, {})).toBe("no version of decoders is installed, locked or asked for");
  expect(await verdict(range, sources.installed!("2.7.5"))).toBeUndefined();
});

test("a catalog is looked up", async () => {
  const catalogs = {
    "pnpm-workspace.yaml": "catalog:\n  decoders: ^2.0.0\ncatalogs:\n  old:\n    decoders: 1.9.0\n",
  };
  expect(await verdict("catalog:", catalogs)).toBeUndefined();
  expect(await verdict("catalog:old", catalogs)).toMatch(/asks for decoders 1.9.0/);
});

test("an installed version that the manifest rules out is stale", async () => {
  expect(await verdict("~1.22.0", sources.installed!("2.7.5"))).toMatch(
    /asks for decoders ~1.22.0/,
  );
});
