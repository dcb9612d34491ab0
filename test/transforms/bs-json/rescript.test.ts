import { describe, expect, test } from "vitest";
import { bsJson } from "../../../transforms/bs-json/transform.ts";
import { migrateFiles } from "../../support/project.ts";

function manifests(library = "@glennsl/bs-json", fields: object = { private: true }) {
  return {
    "package.json": JSON.stringify({
      name: "app",
      ...fields,
      dependencies: { [library]: "^5.0.4" },
    }),
    "bsconfig.json": JSON.stringify({ name: "app", sources: "src", "bs-dependencies": [library] }),
  };
}

const migrate = (files: Record<string, string>, request = {}) =>
  migrateFiles({ ...manifests(), ...files }, [bsJson], request);

const user = `type t = {id: int}
let decode = json => {
  open Json.Decode
  {
    id: json |> field("id", int),
  }
}
`;
const main = "Js.log(User.decode(Js.Json.null))\n";
const wrapper = "let decode = json => C.decodeOrThrow(decoder, json)";

describe("what is not bs-json", () => {
  test("a project on rescript-json-combinators is untouched", async () => {
    const { rewrites, findings } = await migrate({
      ...manifests("@glennsl/rescript-json-combinators"),
      "src/A.res": "open JsonCombinators\nlet ids = Json.Decode.array(Json.Decode.int)\n",
      "src/B.res": "let ids = Json.Decode.array(Json.Decode.int)\n",
    });
    expect({ rewrites, findings }).toEqual({ rewrites: [], findings: [] });
  });

  test.each([
    "open JsonCombinators\nlet ids = Json.Decode.array(Json.Decode.int)",
    "open Js\nlet text = Json.stringify(Json.null)",
    "module Json = { let parse = text => text }\nlet value = Json.parse(`Json.Decode.int`)",
  ])("%s", async (text) => {
    expect((await migrate({ "src/A.res": text })).after["src/A.res"]).toBe(text);
  });
});

test("a syntax error is located, and its file and what that may use stay", async () => {
  const broken = "let user = User.decode(json)\nlet id = Json.Decode.int(\n  json]\n";
  const { after, findings } = await migrate({
    "src/User.res": user,
    "src/Main.res": main,
    "src/Broken.res": broken,
  });
  expect(findings.filter((it) => it.status === "error")).toMatchObject([
    { file: "src/Broken.res", line: 3, column: 7, rule: "syntax-error" },
  ]);
  expect(after["src/Broken.res"]).toBe(broken);
  expect(after["src/User.res"]).toContain(wrapper);
  expect(after["src/User.res"]).toContain("C.bridge(");
  expect(after["bsconfig.json"]).toContain("bs-json");
});

test.each([
  ["9.1.4", "manual"],
  ["10.1.4", "migrated"],
])("on ReScript %s, a `->` into a block with an `open` is %s", async (rescript, status) => {
  const { findings } = await migrate({
    ...manifests(undefined, { private: true, devDependencies: { rescript } }),
    "src/A.res": "let decode = json => json->{open Json.Decode; array(int)}\n",
  });
  expect(findings.filter((it) => it.status !== "notice")).toMatchObject([{ status }]);
});

test("a file that is opened takes the alias only if an interface file hides it", async () => {
  const files = {
    "src/User.res": user,
    "src/Main.res": "open User\nJs.log(decode(Js.Json.null))\n",
  };
  expect((await migrate(files)).after["src/User.res"]).toContain("Recodec.object(");
  const hidden = await migrate({
    ...files,
    "src/User.resi": "type t\nlet decode: Js.Json.t => t\n",
  });
  expect(hidden.after["src/User.res"]).toContain("C.object(");
});

describe("the old name", () => {
  test("goes when every caller has moved", async () => {
    const { after } = await migrate({ "src/User.res": user, "src/Main.res": main });
    expect(after["src/User.res"]).not.toContain(wrapper);
  });

  test.each<[string, Record<string, string>]>([
    ["JavaScript imports it", { "src/app.js": 'import { decode } from "./User.bs.js";\n' }],
    ["Reason calls it", { "src/Old.re": "let f = User.decode;\n" }],
    ["the package is published", manifests("@glennsl/bs-json", { name: "models", files: ["src"] })],
    ["raw code names it", { "src/User.res": `${user}%%raw("window.decode = decode")\n` }],
    ["genType exports it", { "src/User.res": user.replace("let", "@genType\nlet") }],
    ["nothing imports it", { "src/Main.res": "" }],
  ])("stays when %s", async (_, files) => {
    const { after } = await migrate({ "src/User.res": user, "src/Main.res": main, ...files });
    expect(after["src/User.res"]).toContain(wrapper);
  });

  test("stays for a caller outside the named paths", async () => {
    const { after } = await migrate(
      { "src/User.res": user, "src/Main.res": main },
      { paths: ["src/User.res"] },
    );
    expect(after["src/User.res"]).toContain(wrapper);
    expect(after["src/Main.res"]).toBe(main);
  });

  test("passes to the codec if it is a codec's name, and nothing needs the function", async () => {
    const text = "let idDecoder = Json.Decode.int\nJs.log(idDecoder(Js.Json.null))\n";
    const { after } = await migrate({ "src/A.res": text });
    expect(after["src/A.res"]).toContain("let idDecoder = C.int\n");
  });
});

test("a dependency that is only built with the library keeps the bridge", async () => {
  const { after } = await migrate({
    ...manifests(undefined, { private: true, devDependencies: { money: "1" } }),
    "node_modules/money/package.json": "{}",
    "node_modules/money/bsconfig.json": '{"bs-dependencies": ["@glennsl/bs-json"]}',
    "src/A.res":
      "let n = try Money.decode(Js.Json.null) catch { | Json.Decode.DecodeError(_) => 0 }\n",
  });
  expect(after["src/A.res"]).toContain("C.bridge(");
});

test("the bridge and the library go with the last legacy code", async () => {
  const legacy = "// recodec-ignore: later\nlet id = Json.Decode.int(Js.Json.null)\n";
  const first = await migrate({
    "src/User.res": user,
    "src/Main.res": main,
    "src/Old.res": legacy,
  });
  expect(first.after["src/User.res"]).toContain("C.bridge(");
  const second = await migrateFiles({ ...first.after, "src/Old.res": "" }, [bsJson]);
  const whole = await migrate({ "src/User.res": user, "src/Main.res": main, "src/Old.res": "" });
  expect(second.after).toEqual(whole.after);
});

test.each([
  ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ["tabs", (text: string) => text.replaceAll("  ", "\t")],
  ["wide characters", (text: string) => text.replace('"id"', '"名😀"')],
  ["no final newline", (text: string) => text.trimEnd()],
])("new code follows a file with %s", async (_, vary) => {
  const plain = await migrate({ "src/User.res": user });
  const varied = await migrate({ "src/User.res": vary(user) });
  expect(varied.after["src/User.res"]).toBe(vary(plain.after["src/User.res"]!));
});

test("a licence stays first, and a template keeps its value", async () => {
  const text = `// Copyright 2020 The Shop
let decode = (prefix, json) => {
  Js.log(\`a
b\`)
  prefix ++ Json.Decode.string(json)
}
`;
  const after = (await migrate({ "src/A.res": text })).after["src/A.res"];
  expect(after).toMatch(/^\/\/ Copyright 2020 The Shop\nmodule C = Recodec\n/);
  expect(after).toContain("    Js.log(`a\nb`)");
});

test("the alias stands apart from a raw import, and a chain keeps a link on each line", async () => {
  const text = `%%raw(\`import "./A.css"\`)
let read = text =>
  switch text {
  | Some(text) => text
  | None => "null"
  }
  |> Json.parseOrRaise
  |> Json.Decode.optional(Json.Decode.int)
  |> Js.log
`;
  const { after, findings } = await migrate({ "src/A.res": text });
  expect(after["src/A.res"]).toContain('.css"`)\n\nmodule C = Recodec\n\nlet read');
  expect(after["src/A.res"]).toContain("  }\n  ->C.parseOrThrow\n  ->C.decodeOrThrow(");
  expect(after["src/A.res"]).toMatch(/\)\n {2}->Js\.log\n$/);
  expect(findings.map((it) => it.rule)).not.toContain("still-throws");
});

test("a function that recurses by being handed to itself is not evaluated for ever", async () => {
  const { after, findings } = await migrate({
    "src/A.res": `type rec knot = Knot(knot => int)
let spin = (Knot(f)) => f(Knot(f))
let decode = json => (spin(Knot(spin)), Json.Decode.int(json))
`,
  });
  expect(findings.filter((it) => it.status === "error" || it.status === "manual")).toEqual([]);
  expect(after["src/A.res"]).toContain("(spin(Knot(spin)), r->C.read(C.int))");
});
