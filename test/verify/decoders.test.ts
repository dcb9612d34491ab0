import { beforeAll, expect, test } from "vitest";
import { javascriptProject } from "../toolchains/sandbox.ts";
import { verifyRewrite } from "./project.ts";

const shape = `j => { switch (D.field("kind", D.string, j)) {
  case "circle": return D.field("r", D.$$int, j);
  case "label": return D.at({hd: "style", tl: {hd: "text", tl: 0}}, D.string)(j);
  default: throw {RE_EXN_ID: D.DecodeError, _1: "Unknown shape"};
} }`;
const reader = (
  text: string,
  message: string,
) => `C.reader(r => { switch (r.field("kind", C.string)) {
  case "circle": return r.field("r", C.int);
  case "label": return r.at(["style", "text"], ${text});
  default: r.fail("${message}");
} })`;
const user = `j => ({id: D.field("id", D.$$int, j), nick: D.optional(x => D.field("nick", D.string, x), j)})`;
const late = `j => {
  const { level, a, b, c, d, e } = j ?? {};
  for (const [key, it] of Object.entries({ a, b, c, d, e }))
    if (typeof it !== "string") throw new Error("bad " + key);
  if (![1, 2].includes(level)) throw new Error("bad level");
  return level;
}`;
const email = String.raw`/^[^@\s]+@[^@\s]+\.[a-z]{2,}$/i.test(t) && t.length >= 20`;
const limited = (test: string) =>
  `j => { const t = D.string(j); if (${test}) return t; throw {RE_EXN_ID: D.DecodeError, _1: "no"}; }`;
const limitedCodec = (test: string) => `C.refine(C.string, t => ${test}, "no")`;
const users = "j => D.array(x => D.field('id', D.$$int, x), j)";

/** The old decoder, the new one, and what the finding says. No model helps to make their inputs. */
const cases: Record<string, [string, string, string | RegExp]> = {
  same: [user, "C.object({id: C.int, nick: C.lenient(C.string)})", /^verified/],
  movedLength: [limited("t.length <= 280"), limitedCodec("t.length <= 255"), /^difference/],
  movedCount: [
    limited("t.split(',').length < 4"),
    limitedCodec("t.split(',').length < 3"),
    /^difference/,
  ],
  changedPattern: [
    limited("/^[A-F]{2}-\\d{3,5}$/.test(t)"),
    limitedCodec("/^[A-F]{2}-\\d{3,4}$/.test(t)"),
    'on `"AA-00000"`',
  ],
  samePattern: [limited(email), limitedCodec(email), /^verified/],
  droppedCall: [`j => (${limited(email)})(j).toLowerCase()`, limitedCodec(email), /^difference/],
  neverRun: [
    "j => { const n = D.$$int(j);\n if (n * n === 1522756) return 0;\n return n; }",
    "C.int",
    /^partly-verified: .* none ran the old code at a\.mjs:\d+\.$/,
  ],
  renamedKey: [
    user,
    'C.object({id: C.int, nick: C.field("nik", C.lenient(C.string))})',
    'on `{"id":0,"nick":""}` the old code returns `{id: 0, nick: ""}`, and the new code returns `{id: 0, nick: undefined}`',
  ],
  absentForUndefined: [user, "C.object({id: C.int, nick: C.optional(C.string)})", "`{id: 0}`"],
  narrowerNumber: [users, 'C.array(C.at("id", C.int32))', 'on `[{"id":2147483648}]`'],
  widerNumber: [users, 'C.array(C.at("id", C.number))', 'on `[{"id":1.5}]` the old code rejects'],
  longerTuple: ["j => D.pair(D.string, D.string, j)", "C.array(C.string)", /^difference/],
  sameSwitch: [shape, reader("C.string", "Unknown shape"), /^verified/],
  deepInABranch: [shape, reader("C.json", "Unknown shape"), '{"kind":"label","style":{"text":'],
  lostMessage: [shape, reader("C.string", "No"), "rejects it (Unknown shape)"],
  lostLog: [
    'j => { console.log("reading"); return D.string(j); }',
    "C.string",
    'has the effects `console.log("reading")`, and the new code has no side effect',
  ],
  loggedErrorText: [
    "j => { try { return D.string(j); } catch (e) { console.log(e._1); return ''; } }",
    "C.reader(r => { try { return r.read(C.string); } catch (e) { console.log(e.message); return ''; } })",
    /^verified/,
  ],
  foreignError: [
    "j => D.array(x => { if (x === null) throw new RangeError('no'); return x; }, j)",
    "C.array(C.map(C.json, x => { if (x === null) throw new RangeError('no'); return x; }))",
    /^verified/,
  ],
  swallowedError: [
    "j => { if (j === null) throw new RangeError('no'); return j; }",
    "C.map(C.json, x => x === null ? C.fail('no') : x)",
    'the old code throws `RangeError("no")`',
  ],
  carriedError: [
    "j => { if (j === null) throw new RangeError('no'); return j; }",
    "C.map(C.json, x => x === null ? C.fail(new RangeError('no')) : x)",
    /^verified/,
  ],
  otherErrorClass: [
    "j => { if (j === null) throw new RangeError('no'); return j; }",
    "C.map(C.json, x => x === null ? C.fail(new Error('no')) : x)",
    'the new code throws `Error("no")`',
  ],
  enginesError: [
    "j => j[0]",
    "C.map(C.json, j => j === null ? C.fail(new TypeError('Expected an array')) : j[0])",
    /^verified/,
  ],
  enginesErrorClass: [
    "j => j[0]",
    "C.map(C.json, j => j === null ? C.fail(new Error('Expected an array')) : j[0])",
    /^difference.*on `null`/,
  ],
  assertion: ["j => { D.field('id', D.$$int, j); }", "C.unchanged(C.at('id', C.int))", /^verified/],
  readsAllThenChecks: [late, `C.map(C.json, ${late})`, /^verified/],
  clockAndDice: [
    "j => [D.string(j), new Date(), Math.random(), ++serial]",
    "C.map(C.string, s => [s, new Date(), Math.random(), ++serial])",
    /^verified/,
  ],
  ownRandomness: [
    "j => crypto.randomUUID()",
    "C.map(C.json, () => crypto.randomUUID())",
    /^not-verified.*another answer each time/,
  ],
  acceptsNothing: [
    "j => { const s = D.string(j); if (!(s.length / 33 === 1)) throw new Error('bad'); return s; }",
    "C.map(C.string, s => { if (!(s.length / 33 === 1)) throw new Error('bad'); return s; })",
    /^not-verified.*accepts none of the \d+ inputs/,
  ],
  loops: [
    "j => { while (j === null); return j; }",
    "C.map(C.json, j => { while (j === null); return j; })",
    /^not-verified.*on `null` the old code does not finish in 1 s/,
  ],
  startsToLoop: [
    "j => j",
    "C.map(C.json, j => { while (j === true); return j; })",
    /^difference.*on `true` the old code returns `true`, and the new code does not finish/,
  ],
  exits: [
    "j => j ?? process.exit(3)",
    "C.map(C.json, j => j ?? process.exit(3))",
    /^not-verified.*exits the process/,
  ],
  dies: [
    "j => j",
    "C.map(C.json, j => j ?? process.kill(process.pid, 'SIGKILL'))",
    /^difference.*on `null`.*ends the process/,
  ],
  afterTheLostProcesses: [users, 'C.array(C.at("id", C.int))', /^verified/],
};

let result: Awaited<ReturnType<typeof verifyRewrite>>;

beforeAll(async () => {
  const module = (head: string, side: 0 | 1, suffix: string) =>
    [head, "let serial = 0;"]
      .concat(Object.entries(cases).map(([name, it]) => `const ${name}${suffix} = ${it[side]};`))
      .join("\n");
  const old = module('import * as D from "@glennsl/bs-json/src/Json_decode.mjs";', 0, "");
  result = await verifyRewrite(
    javascriptProject({ toolchain: "rescript-10", files: { "a.mjs": old } }),
    { "a.mjs": module('import * as C from "recodec/codec";', 1, "Codec") },
    Object.keys(cases).map((before) => ({ file: "a.mjs", before })),
    { limits: { call: 1000, load: 60_000 } },
  );
});

test.each(Object.keys(cases))("%s", (name) => expect(result.of(name)).toMatch(cases[name]![2]));

test("a finding stands at the definition in the work tree", () => {
  expect(result.findings[0]).toMatchObject({ file: "a.mjs", line: 3, column: 7 });
});
