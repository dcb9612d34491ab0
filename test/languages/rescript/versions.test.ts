import { expect, test } from "vitest";
import { bsJson } from "../../../transforms/bs-json/transform.ts";
import { ppxCodecs } from "../../../transforms/ppx-codecs/transform.ts";
import { migrateFiles, type Files } from "../../support/project.ts";

const sources: Record<string, string> = {
  "@glennsl/bs-json": 'let decode = json => Json.Decode.field("id", Json.Decode.int, json)\n',
  "@rescript-labs/decco": "@decco\ntype t = {id: int}\n",
  "@greenlabs/ppx-spice": "@spice\ntype t = {id: int}\n",
};

function locked(name: string, version: string): Files {
  const packages = { [`node_modules/${name}`]: { version } };
  return { "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }) };
}

test.each<[string, string, string | undefined, boolean]>([
  ["@glennsl/bs-json", "latest", undefined, false],
  ["@glennsl/bs-json", "latest", "5.0.4", true],
  ["@glennsl/bs-json", "^1.3.0", undefined, false],
  ["@glennsl/bs-json", "^4.0.0 || ^5.0.0", undefined, false],
  ["@glennsl/bs-json", "^4.0.0", undefined, true],
  ["@glennsl/bs-json", "*", "6.0.0", false],
  ["@rescript-labs/decco", "catalog:", undefined, false],
  ["@rescript-labs/decco", "latest", "2.0.4", true],
  ["@rescript-labs/decco", "^3.0.0", undefined, false],
  ["@greenlabs/ppx-spice", "^0.2.0", undefined, false],
  ["@greenlabs/ppx-spice", "^0.2.0", "0.2.1", true],
  ["@greenlabs/ppx-spice", "0.3.0-rc.1", undefined, false],
])("%s %s, locked at %s, is migrated: %s", async (name, range, version, isKnown) => {
  const { findings, rewrites } = await migrateFiles(
    {
      "package.json": JSON.stringify({ dependencies: { rescript: "10.1.4", [name]: range } }),
      "bsconfig.json": JSON.stringify({ name: "app", sources: "src", "bs-dependencies": [name] }),
      "src/User.res": sources[name]!,
      ...(version && locked(name, version)),
    },
    [bsJson, ppxCodecs],
  );
  const manual = findings.filter(({ status }) => status === "manual").map(({ rule }) => rule);
  expect(manual).toEqual(isKnown ? [] : ["unsupported-version"]);
  expect(rewrites.length > 0).toBe(isKnown);
});
