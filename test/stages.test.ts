import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { packageRoot } from "../src/project/installation.ts";
import { listFiles } from "../src/project/list-files.ts";
import { transforms } from "../transforms/registry.ts";
import { discover } from "./harness/discover.ts";
import { migrate } from "./harness/migrate.ts";
import { stage } from "./harness/stage.ts";

const sources = listFiles({ root: packageRoot, inGit: false, named: [] })
  .filter((path) => /^(bin|src|transforms)\/.*\.ts$/.test(path))
  .map((path) => ({ path, text: readFileSync(join(packageRoot, path), "utf8") }));

function sourcesIn(folder: string) {
  const found = sources.filter(({ path }) => path.startsWith(`${folder}/`));
  expect(found, folder).not.toEqual([]);
  return found;
}

/** What a folder imports from outside itself: packages by name, and files by their paths from the root. */
function importsOf(folder: string): string[] {
  const imported = sourcesIn(folder).flatMap(({ path, text }) =>
    [...text.matchAll(/\b(?:from |import\(|require\()"([^"]+)"/g)].map(([, specifier]) =>
      specifier.startsWith(".") ? posix.join(posix.dirname(path), specifier) : specifier,
    ),
  );
  return imported.filter((it) => !it.startsWith(`${folder}/`));
}

function mentionsIn(folder: string, pattern: RegExp): string[] {
  return sourcesIn(folder).flatMap(({ path, text }) =>
    text.split("\n").flatMap((line, index) => (pattern.test(line) ? `${path}:${index + 1}` : [])),
  );
}

test("the model imports no syntax, printer or library", () => {
  const foreign = importsOf("src/model").filter((it) => !it.startsWith("src/findings/"));
  expect(foreign).toEqual([]);
});

test("the simplifier knows only the model", () => {
  expect(importsOf("src/simplify").filter((it) => !it.startsWith("src/model/"))).toEqual([]);
});

describe("no legacy library is named", () => {
  // `decoders` is also an English word, and counts only as a whole string.
  const packages = transforms.flatMap((it) => it.packages ?? []).map((it) => posix.basename(it));
  const names = packages.map((name) => (name === "decoders" ? `["\`]${name}["\`]` : name));
  const library = new RegExp([...names, "decco", "spice"].join("|"), "i");
  // `JSON.Encode`, in capitals, is the standard library's.
  const module = /Json[._]([Dd]e|[Ee]n)code/;

  test.each(["src/read", "src/simplify", "src/plan", "src/emit"])("in %s", (folder) => {
    expect([library, module].flatMap((it) => mentionsIn(folder, it))).toEqual([]);
  });
});

test.each(["src/plan", "src/emit", "src/links", "src/verify"])(
  "%s names no transform",
  (folder) => {
    const name = new RegExp(`"(${transforms.map((it) => it.name).join("|")})"`);
    expect(mentionsIn(folder, name)).toEqual([]);
  },
);

test("an emitter knows nothing of the plan or of a reader", () => {
  const upstream = /^(transforms|src\/(plan|derive))\//;
  expect(importsOf("src/emit").filter((it) => upstream.test(it))).toEqual([]);
});

test("only the emitters spell the runtime", () => {
  // To hand an emitter the file's name for the runtime is not to spell it.
  const spelling =
    /(?<!runtime: \(\) => \w+)\.runtime\(\)|(?<![.\w])(runtimeCall|runtimeName|printModel)\b(?!\(\w+: )/;
  const spellers = ["bin", "src", "transforms"].flatMap((folder) => mentionsIn(folder, spelling));
  expect(spellers.filter((it) => !it.startsWith("src/emit/"))).toEqual([]);
});

test("the check of the links shares only parsers and resolvers with the transforms", () => {
  const shared = [
    /^(@babel\/types|src\/layout\/(edit|lines)\.ts|src\/project\/project\.ts)$/,
    // Trees, and what one file declares and exports.
    /^src\/languages\/(syntax-fault|keyed-lists|rescript\/(parse|syntax|tree))\.ts$/,
    /^src\/languages\/javascript\/(script|syntax|mentions|modules\/exports)\.ts$/,
    // Which file a specifier leads to, and which definition a ReScript name does.
    /^src\/languages\/javascript\/modules\/(resolver|graph)\.ts$/,
    /^src\/languages\/rescript\/(config\.ts|names\.ts|names\/)/,
  ];
  expect(importsOf("src/links").filter((it) => !shared.some((ok) => ok.test(it)))).toEqual([]);
});

test("every model of every fixture is plain data", async () => {
  let models = 0;
  for (const fixture of discover(join(packageRoot, "fixtures")).fixtures) {
    if (Object.keys(fixture.output).length === 0) continue;
    const { migrations } = await migrate(fixture, transforms, stage(fixture));
    for (const { before, model } of migrations) {
      const place = `${fixture.name}: ${before}`;
      expect(faultIn(model, place, new Set())).toBeUndefined();
      expect(isDeepStrictEqual(structuredClone(model), model), place).toBe(true);
      models++;
    }
  }
  expect(models).toBeGreaterThan(500);
});

/** The first place that a clone would refuse, or would silently flatten: a getter or an instance. */
function faultIn(value: unknown, place: string, seen: Set<unknown>): string | undefined {
  if (typeof value === "function") return `${place} is a function`;
  if (typeof value !== "object" || value === null || seen.has(value)) return undefined;
  seen.add(value);
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) {
    return `${place} is an instance of a class`;
  }
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    if (property.get) return `${place}.${key} is a getter`;
    const fault = faultIn(property.value, `${place}.${key}`, seen);
    if (fault !== undefined) return fault;
  }
  return undefined;
}
