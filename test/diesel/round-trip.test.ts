import { join } from "node:path";
import { expect, test } from "vitest";
import { TextFile } from "../../src/config/text-file.ts";
import { generate } from "../../src/diesel/generate.ts";
import { binary, defaultBase } from "../../src/diesel/sql-types.ts";
import { checkout } from "../toolchains/checkout.ts";
import { succeed } from "../toolchains/process.ts";
import { javascriptProject, rescriptProject } from "../toolchains/sandbox.ts";
import { config, schema } from "./inputs.ts";

const line = {
  order_id: "0b0e",
  line: 2,
  type: "gift",
  '2nd "note" é': null,
  let: true,
  total: 9007199254740991,
  weight: 0.5,
  tags: ["a", null],
  extra: { any: [null] },
  mood: "glad",
  status: "open",
  coupon: "TEN",
  shipped_at: "2020-01-02T03:04:05.678Z",
  receipt: [0, 255],
};

/** A table with a column of every type that needs no config, and a row for it. */
const samples = { bool: true, int: -7, safeInt: 2 ** 40, float: 1.5, string: "x", json: [{}] };
const columns = [
  ...[...defaultBase].map(([sql, type]) => [sql, samples[type]]),
  ...[...binary].map((sql) => [sql, [1]]),
];
const body = columns.map(([sql], index) => `c_${index} -> ${sql},`).join("\n");
const everyType = new TextFile("all.rs", `table! { all (c_0) { ${body} } }`);
const all = Object.fromEntries(columns.map(([, value], index) => [`c_${index}`, value]));

const inputs = [{ ...line, tenant_id: "hidden" }, { ...line, line: "2" }, all];
const [good, bad, wide] = inputs.map((row) => JSON.stringify(JSON.stringify(row)));
const expected = [JSON.stringify(line), "rejected", JSON.stringify(all), ""].join("\n");

test("the TypeScript compiles under strict, and round-trips a row", () => {
  const project = javascriptProject({
    files: {
      "schema.ts": generate(schema, config, "schema.ts").code,
      "all.ts": generate(everyType, undefined, "all.ts").code,
      "status.ts": `import * as C from "recodec/codec";
        export type t = "open" | "paid";
        export const codec = C.literal("open", "paid");`,
      "main.mts": `import * as C from "recodec/codec";
        import { allCodec } from "./all.ts";
        import { orderLinesCodec } from "./schema.ts";
        function show<T>(codec: C.Codec<T>, text: string): void {
          const result = C.decodeString(codec, text);
          console.log(result.ok ? C.encodeString(codec, result.value) : "rejected");
        }
        show(orderLinesCodec, ${good});
        show(orderLinesCodec, ${bad});
        show(allCodec, ${wide});`,
    },
  });
  const tool = (name) => join(checkout, "node_modules/.bin", name);
  const flags =
    "--strict --noEmit --erasableSyntaxOnly --allowImportingTsExtensions --module preserve";
  succeed(project.dir, tool("tsc"), [...flags.split(" "), "main.mts"]);
  expect(succeed(project.dir, tool("tsx"), ["main.mts"])).toBe(expected);
});

test.each(["rescript-10", "rescript-11", "rescript-12"])(
  "the ReScript compiles on %s without a warning, and round-trips a row",
  (toolchain) => {
    const project = rescriptProject({
      toolchain,
      libraries: ["recodec"],
      files: {
        "src/Schema.res": generate(schema, config, "Schema.res").code,
        "src/All.res": generate(everyType, undefined, "All.res").code,
        "src/Status.res": "type t = string\nlet codec = Recodec.string\n",
        "src/Main.res": `@val external log: string => unit = "console.log"
          let show = (codec, text) =>
            switch Recodec.decodeString(codec, text) {
            | Ok(row) => log(Recodec.encodeString(codec, row))
            | Error(_) => log("rejected")
            }
          show(Schema.OrderLines.codec, ${good})
          show(Schema.OrderLines.codec, ${bad})
          show(All.All.codec, ${wide})`,
      },
    });
    expect(project.build()).not.toMatch(/warning/i);
    expect(project.run("src/Main.res")).toBe(expected);
  },
);

test("the annotations work with the real decco", () => {
  const rust =
    "table! { a { id -> Uuid, n -> Nullable<Int4> } } table! { b { tenant_id -> Uuid } }";
  const { code } = generate(new TextFile("s.rs", rust), config, "Schema.res");
  const main = 'Js.log(Js.Json.stringify(Schema.A.many_encode([{id: "x", n: None}])))';
  const files = { "src/Schema.res": code, "src/Main.res": main };
  const project = rescriptProject({ toolchain: "rescript-11", files });
  project.build();
  expect(project.run("src/Main.res")).toBe('[{"id":"x","n":null}]\n');
});

test("the Reason compiles", () => {
  // Reason has no empty record, and leaves it to the user to declare `couponCode`.
  const yaml = config.text
    .replace("couponCode", "string")
    .replace("- sessions", "- sessions\n    - status");
  const files = {
    "src/Schema.re": generate(schema, new TextFile("c.yaml", yaml)).code,
    "src/Status.re": "type t = string;",
  };
  const project = rescriptProject({ toolchain: "bucklescript-7", libraries: [], files });
  expect(project.build()).not.toMatch(/warning/i);
});
