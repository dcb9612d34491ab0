import path from "node:path";
import { expect, test } from "vitest";
import { throwingDecoders } from "../../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { checkout } from "../../toolchains/checkout.ts";
import { spawn } from "../../toolchains/process.ts";
import { javascriptProject } from "../../toolchains/sandbox.ts";
import { libraryProgram, type Dialect } from "./dialect.ts";
import * as dialects from "./library-programs.ts";
import * as validators from "./validator-programs.ts";
import { Random } from "../../support/random.ts";

const seed = Number(process.env.RECODEC_TEST_SEED ?? 1);
const DECODERS = 60;

const guards = `
function text(value: unknown, label: string) {
  if (typeof value !== "string") throw new Error(label);
  return value;
}
function record(value: unknown): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error("record");
  return value as Record<string, unknown>;
}
function list(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw new Error("list");
  return value;
}
function among<T extends string>(value: unknown, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw new Error("choice");
  return value as T;
}
function parseShirt(json: unknown) {
  const shirt = record(json);
  return {
    sku: text(shirt.sku, "sku"),
    size: among(shirt.size_code, ["s", "m"]),
    fit: among(shirt.fit, ["slim", "wide"] as const),
    note: shirt.note === undefined ? undefined : text(shirt.note, "note"),
    maker: shirt.maker === null ? null : text(shirt.maker, "maker"),
    ...(shirt.colour === undefined ? {} : { colour: text(shirt.colour, "colour") }),
    tags: list(shirt.tags).map((tag) => text(tag, "tag")),
    extra: shirt.extra,
    version: 1,
    kind: "shirt" as const,
  };
}
function parsePoint(json: unknown) {
  const { x, y } = record(json);
  if (typeof x !== "number") throw new Error("x");
  if (y !== undefined && y !== "up" && y !== "down") throw new Error("y");
  return { x, y };
}
function parseLoose(json: any) {
  if (typeof json.id !== "string") throw new Error("id");
  return { id: json.id, rest: json.rest };
}
function parseDeclared(json: unknown): { readonly id: string; size?: "s" } {
  return { id: text(record(json).id, "id") };
}
export type Shirt = ReturnType<typeof parseShirt>;
export type Point = ReturnType<typeof parsePoint>;
export type Loose = ReturnType<typeof parseLoose>;
export type Declared = ReturnType<typeof parseDeclared>;
`;

/** Identity once intersections are flattened: `any`, `readonly` and an optional key all count. */
const sameness = `
type Flat<T> = 0 extends 1 & T ? "any" : unknown extends T ? "unknown" : T extends Date | Set<unknown> | Map<unknown, unknown> ? T
  : T extends object ? { [K in keyof T]: Flat<T[K]> } : T;
type Same<A, B> = (<T>() => T extends Flat<A> ? 1 : 2) extends <T>() => T extends Flat<B> ? 1 : 2 ? true : false;
type Vague<T> = symbol extends T ? true : T extends readonly (infer Item)[] ? Vague<Item>
  : T extends object ? (string extends keyof T ? never : { [K in keyof T]-?: Vague<T[K]> }[keyof T]) : never;
type SameIfInferred<A, B> = true extends Vague<A> ? ([B] extends [A] ? true : false) : Same<A, B>;
type Interchangeable<A, B> = [A, B] extends [B, A] ? true : false;
`;

const relations: Record<string, string> = {
  // Deep inside `fields`, TypeScript gives up on some types and says `unknown` or `{}`. A codec's may say more.
  "tiny.ts": "SameIfInferred",
  // The unions of `decoders` have members that say nothing more, as in `never[] | {}`.
  "two.ts": "Interchangeable",
  "six.ts": "Interchangeable",
  "seven.ts": "Interchangeable",
  "struct.ts": "Interchangeable",
};

/** What the newest release lacks, or gives a type that says less than a codec's. */
const unfit: Record<string, RegExp> = {
  decoders: /D\.(dict|numericBoolean)\b/,
  "typescript-json-decoder": /D\.intersection\(\{/,
  runtypes: /asPartial/,
  superstruct: /D\.(partial|optional).*D\.defaulted|D\.define/,
};

function libraryModule(name: string, dialect: Dialect, infer: string): string {
  const { samples } = libraryProgram(
    new Random(seed),
    name,
    dialect,
    DECODERS,
    (code) => !unfit[name]?.test(code),
  );
  const lines = samples.map(
    ({ code }, index) =>
      `const d${index} = ${code};\nexport type T${index} = ${infer}<typeof d${index}>;`,
  );
  return `import * as D from "${name}";\ndeclare function see(value: unknown): bigint;\n${lines.join("\n")}`;
}

const modules: Record<string, Record<string, string>> = {
  "throwing-libraries": {
    "guards.ts": guards,
    "tiny.ts": libraryModule("tiny-decoders", dialects.tinyDecoders, "ReturnType"),
    "json.ts": libraryModule("typescript-json-decoder", dialects.jsonDecoder, "D.decodeType"),
    "two.ts": libraryModule("decoders", dialects.decodersTwo, "D.DecoderType"),
  },
  validators: {
    "seven.ts": libraryModule("runtypes", validators.runtypesSeven, "D.Parsed"),
    "struct.ts": libraryModule("superstruct", validators.superstruct, "D.Infer"),
  },
  "older-libraries": { "six.ts": libraryModule("runtypes", validators.runtypesSix, "D.Static") },
};

test.each(Object.entries(modules))(
  "exported types are the same before and after (%s)",
  async (toolchain, before) => {
    const sandbox = javascriptProject({ toolchain });
    const manifest = { "package.json": sandbox.read("package.json") };
    const { after } = await migrateFiles({ ...before, ...manifest }, [throwingDecoders], {
      from: throwingDecoders.onRequest,
    });

    const claims = Object.entries(before).flatMap(([file, text]) => {
      sandbox.write({ [`before/${file}`]: text, [`after/${file}`]: after[file]! });
      const names = [...text.matchAll(/^export type (\w+)/gm)].map(([, name]) => name);
      expect(after[file]!.split("C.Infer<").length, file).toBeGreaterThan(names.length / 2);
      const type = (side: string, name?: string) => `import("./${side}/${file}").${name}`;
      return names.map((name) => ({
        file,
        line: text.split("\n").findIndex((it) => it.startsWith(`export type ${name} `)),
        code: `true satisfies ${relations[file] ?? "Same"}<${type("before", name)}, ${type("after", name)}>; // ${text.match(new RegExp(`^const d${name?.slice(1)} .*`, "m"))}`,
      }));
    });
    const control = "true satisfies Same<{ a?: 1 }, { a: 1 | undefined }>;";
    const lines = [...claims.map((it) => it.code), control];
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: "es2023",
      module: "preserve",
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      types: [],
    };
    sandbox.write({
      "claims.ts": `${lines.join("\n")}\n${sameness}`,
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["claims.ts"] }),
    });
    const tsc = path.join(checkout, "node_modules/typescript/bin/tsc");
    const { stdout } = spawn(sandbox.dir, process.execPath, [tsc, "-p", "."]);
    const faultsIn = (file: string) =>
      stdout
        .split("\n")
        .flatMap((it) => (it.startsWith(`${file}(`) ? parseInt(it.slice(file.length + 1)) : []));

    // Some random decoders are ill-typed to begin with, and say nothing.
    const failed = faultsIn("claims.ts")
      .filter((line) => {
        const claim = claims[line - 1];
        return !claim || !faultsIn(`before/${claim.file}`).includes(claim.line);
      })
      .map((line) => lines[line - 1]);
    expect(failed, sandbox.dir).toEqual([control]);
  },
  120_000,
);
