import { beforeAll, expect, test } from "vitest";
import { primitive, wrap, type Model } from "../../src/model/model.ts";
import { javascriptProject } from "../toolchains/sandbox.ts";
import { verifyRewrite, type Declared } from "./project.ts";

const writer: Model = { kind: "writer", code: () => "" };
const post: Model = {
  kind: "object",
  layout: "named",
  anyInput: false,
  members: [
    { name: "title", key: "title", model: wrap("option", primitive("string")) },
    { name: "tags", key: "tags", model: wrap("list", primitive("string")) },
  ],
};
const oldPost = "p => ({title: E.nullable(x => x, p.title), tags: E.list(x => x, p.tags)})";
const event = (key: string) =>
  `e => e.TAG === 0 ? {at: E.date(e._0)} : {${key}: e._0.map(x => x.id), n: e._1 ? 1 : 0}`;
const question = (choices: string, other: string) =>
  `q => typeof q.kind === "number" ? ["link", ${other}][q.kind] : {of: ${choices}, n: q.n === "many"}`;
const signal = 's => s.TAG === "Go" ? ["Go", s._0] : ["Wait", s._0]';
const signalCodec = (last: string) =>
  `C.variant({Go: {TAG: "Go", _0: C.json}, ${last}}, {forms: ["array"]})`;
const letters = [..."abcdefgh"];
const encode = (model: Model): Partial<Declared> => ({ direction: "encode", model });

const cases: Record<string, [Partial<Declared>, string, string, string | RegExp]> = {
  same: [
    encode(post),
    oldPost,
    "C.object({title: C.option(C.string), tags: C.list(C.string)})",
    /^verified/,
  ],
  keyOrder: [
    encode(post),
    oldPost,
    "C.object({tags: C.list(C.string), title: C.option(C.string)})",
    'the new code writes `{"tags":',
  ],
  noneLeftOut: [
    encode(post),
    oldPost,
    "C.object({title: C.optional(C.string), tags: C.list(C.string)})",
    'the old code writes `{"title":null',
  ],
  unmodelled: [
    encode(writer),
    oldPost,
    "C.object({title: C.option(C.string), tags: C.list(C.string)})",
    /^verified/,
  ],
  unmodelledNone: [
    encode(writer),
    oldPost,
    "C.object({title: C.optional(C.string), tags: C.list(C.string)})",
    'the old code writes `{"title":null',
  ],
  variant: [encode(writer), event("ids"), event("ids"), /^verified/],
  secondCase: [encode(writer), event("ids"), event("idz"), '{"idz":['],
  variantCalledKind: [
    encode(writer),
    question("q.kind._0", '"file"'),
    question("C.encode(C.array(C.string), q.kind._0)", '"file"'),
    /^verified/,
  ],
  constantCase: [
    encode(writer),
    question("q.kind._0", '"file"'),
    question("q.kind._0", '"files"'),
    'the new code writes `"files"`',
  ],
  lastCase: [encode(writer), signal, signalCodec('Wait: {TAG: "Wait", _0: C.json}'), /^verified/],
  lostLastCase: [
    encode(writer),
    signal,
    signalCodec(""),
    /^not-verified.*no case for what the old code writes as `\["Wait",/,
  ],

  takesAKey: [
    { parameters: 1 },
    "(key, j) => D.field(key, D.string, j)",
    "key => C.at(key, C.string)",
    /^verified/,
  ],
  takesADecoder: [
    { parameters: 1 },
    '(item, j) => D.field("items", x => D.array(item, x), j)',
    'item => C.at("items", C.array(item))',
    /^verified/,
  ],
  takesBoth: [
    { parameters: 2 },
    "key => item => j => D.field(key, item, j)",
    "(key, item) => C.at(key, C.lenient(item))",
    /^difference/,
  ],
  readsAllAndSaysNothing: [
    { failure: "result" },
    `j => [${letters.map((it) => `j?.${it}`)}].every(it => typeof it === "string") ? {TAG: 0, _0: 1} : {TAG: 1}`,
    `C.map(C.object({${letters.map((it) => `${it}: C.string`)}}), () => 1)`,
    /^verified/,
  ],
  hoisted: [{}, "j => D.string(j)", "() => C.string", /^verified/],
  wrapper: [
    {},
    "j => D.string(j)",
    "C.string; const wrapper = j => C.decodeOrThrow(C.json, j)",
    "under its old name",
  ],
};

let result: Awaited<ReturnType<typeof verifyRewrite>>;

beforeAll(async () => {
  const module = (side: 1 | 2, suffix: string) =>
    [
      'const D = require("@glennsl/bs-json/src/Json_decode.bs.js");',
      'const E = require("@glennsl/bs-json/src/Json_encode.bs.js");',
      'const C = require("recodec/codec");',
      ...Object.entries(cases).map(([name, it]) => `const ${name}${suffix} = ${it[side]};`),
    ].join("\n");
  result = await verifyRewrite(
    javascriptProject({ toolchain: "rescript-10", files: { "a.js": module(1, "") } }),
    { "a.js": module(2, "Codec") },
    Object.entries(cases).map(([before, [rest]]) => ({ file: "a.js", before, ...rest })),
  );
});

test.each(Object.keys(cases))("%s", (name) => expect(result.of(name)).toMatch(cases[name]![3]));
