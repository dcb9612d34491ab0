import { keys, objectOf, type Piece, type Random } from "../../support/random.ts";

const helpers = String.raw`
class Invalid extends Error {}
function fail(message) { throw new Invalid(message); }
function assert(condition, message) { if (!condition) throw new SyntaxError(message); }
function isRecord(v) { return typeof v === "object" && v !== null && !Array.isArray(v); }
function given(v) { return v !== undefined; }
class Box { constructor(...parts) { this.parts = parts; } }
const isText = (v) => typeof v === "string";
function record(v, label) { if (!isRecord(v)) throw new Invalid(label + " is no record"); return v; }
function thing(v, label) { if (!v || typeof v !== "object") fail(label + " is no thing"); return v; }
function text(v, label) { if (!isText(v)) throw new Invalid(label + " is " + typeof v); return v; }
function word(v, label) { const w = text(v, label); if (w.length < 1) throw "empty " + label; return w.trim(); }
function amount(v, label) { if (typeof v === "number" && v >= 0) return v; throw new EvalError(label); }
function count(v, label) { const n = amount(v, label); if (!Number.isInteger(n) || n > 9) fail(label + n); return n; }
function list(v, label) { assert(Array.isArray(v), label + " is no list"); return v; }
function day(v, label) { const d = new Date(text(v, label)); if (Number.isNaN(d.getTime())) throw new URIError(label); return d; }
function maybeText(v, label) { if (v === undefined || v === null) return undefined; return text(v, label); }
function textOr(v, label) { return v === undefined ? "none" : text(v, label); }
function getText(o, key) { const v = o[key]; if (typeof v !== "string") throw new Invalid(key); return v; }
function field(o, key, decode) { if (!isRecord(o)) fail("no object"); if (!(key in o)) fail("no " + key); return decode(o[key]); }
function listOf(decode) { return (v) => { if (!Array.isArray(v)) throw new Invalid("no array"); return v.map(decode); }; }
function prop(o, key, read) { if (!isRecord(o)) throw new TypeError("no record"); if (o[key] === undefined) throw new RangeError("no " + key); return read(o[key]); }
function maybe(o, key, read) { const v = record(o, "maybe")[key]; return v == null ? undefined : read(v); }
function either(v) { try { return see(word(v, "either")); } catch {} try { return flag(v); } catch (e) {} throw new Invalid("neither " + typeof v); }
function shortOr(v) { if (typeof v === "string") return v; if (v === null) return v; return count(v, "shortOr"); }
function scores(v) { if (!isRecord(v)) throw new Invalid("no scores"); const all = {}; for (const [k, n] of Object.entries(v)) { if (typeof n !== "number" && !isRecord(n)) throw new Invalid(k); all[k] = n; } return all; }
function boxes(v) { const all = []; for (const it of list(v, "boxes")) { if (!isText(it.a)) fail("no box"); all.push(new Box(it.a)); } return all; }
function pair(v) { if (!Array.isArray(v)) fail("no pair"); const [a, b] = v; return { a: text(a, "pair"), b: flag(b) }; }
function marks(v) { if (!isRecord(v)) fail("no marks"); for (const [k, n] of Object.entries(v)) if (typeof n !== "number") fail(k + " is no mark"); return v; }
function strict(v) { if (!isRecord(v)) fail("not strict"); Object.keys(v).forEach((k) => { if (!["a", "b"].includes(k)) fail("odd " + k); if (v[k] === 0) fail("zero"); }); return v; }
function rows(v) { if (!Array.isArray(v)) fail("no rows"); return v.map((row, i) => { if (!isRecord(row)) fail("row " + (i + 1)); return { a: text(row.a, "cell " + i) }; }); }
function shown(o, key) { if (typeof o[key] !== "string") throw new Invalid(key + " in " + JSON.stringify(o)); return o[key]; }
function words(v) { if (!Array.isArray(v)) fail("no words"); const all = []; const seen = new Set(); for (const it of v) { if (!isText(it)) fail("no word"); const w = it.trim(); if (seen.has(w) || !w) continue; seen.add(w); all.push(w); } if (all.length > 2) fail("many"); return all; }
function loud(v) { if (!Array.isArray(v)) fail("not loud"); const all = []; for (const it of v) { if (!isText(it)) fail("quiet"); if (see(it) === "a") continue; all.push(it); } return all; }
function cells(v) { if (!Array.isArray(v)) fail("no cells"); const all = []; for (const [i, it] of v.entries()) { if (!isText(it)) fail("cell " + i); all.push(it); } if (all.length === 0) fail("empty"); return all; }
function flag(v) { if (v !== true && v !== false) throw new Invalid("no flag"); return v; }
`;

const objectGuards = [
  "",
  'if (!isRecord(X)) throw new Invalid("L");',
  'if (typeof X !== "object" || X === null) throw new Invalid("L");',
  'if (typeof X !== "object") fail("L");',
  'if (!X) throw new Invalid("L");',
  'if (X == null) throw new Invalid("L" + X);',
  'assert(X !== null && typeof X === "object" && !Array.isArray(X), "L");',
  'if (typeof X?.id !== "string") throw new Invalid("L");',
  'if (!X?.id || X?.id === "boom") fail("L" + typeof X);',
  'if (!isRecord(X) || !("id" in X)) fail("L");',
  'record(X, "L");',
  'thing(X, "L");',
];

/** Conditions under which a guard throws, each with a value that passes. */
const conditions: readonly (readonly [string, unknown])[] = [
  ['typeof X !== "string"', "a"],
  ['typeof X !== "string" || X === ""', "a"],
  ['!X || typeof X !== "string"', "a"],
  ['!(typeof X === "number" && X > 0)', 1],
  ['typeof X !== "number" || X < 0 || X > 9', 1],
  ["!Number.isInteger(X) || X < 0", 1],
  ["!Number.isFinite(X)", 1],
  ['typeof X !== "string" && typeof X !== "number"', 1],
  ['X !== undefined && typeof X !== "boolean"', undefined],
  ["X != null && !isText(X)", null],
  ['X !== null && (typeof X !== "string" || X.length > 1)', "a"],
  ['X !== "a"', "a"],
  ['X !== "a" && X !== 1 && X !== null', 1],
  ['!["a", "b"].includes(X)', "b"],
  ["X === undefined", 1],
  ["!X", 1],
  ["X.length === 0", "a"],
  ['see(X) === ""', "a"],
  ["!Array.isArray(X)", [1]],
  ["!Array.isArray(X) || !X.every(isText)", ["a"]],
  ['!Array.isArray(X) || X.some((it) => typeof it !== "number") || X.length > 2', [1]],
  ['typeof X !== "object"', {}],
  ["!isRecord(X)", { a: 1 }],
  ["!(X instanceof Array)", [1]],
  ["!given(X)", 1],
  ["given(X) && !isText(X)", "a"],
  ['!Array.isArray(X) || typeof X[0] !== "string"', ["a"]],
  ['K in O && typeof X !== "number"', 1],
  ['see(0) > 1 && typeof X.a.b !== "string"', 1],
  ["runners.length < 0 && !isText(X.a)", 1],
  ["!(K in O)", 1],
  ["!(K in O) || X === 0", 1],
  ['!(K in O) || typeof X !== "string"', "a"],
];

const reads: readonly (readonly [string, unknown])[] = [
  ...["text", "word", "maybeText", "textOr"].map((it) => [`${it}(X, "L")`, "a"] as const),
  ['amount(X, "L")', 1],
  ['count(X, "L") + 1', 1],
  ['day(X, "L")', "2020-01-02"],
  ['see(text(X, "L"))', "a"],
  ['[see("first"), text(X, "L")]', "a"],
  ['X === undefined ? undefined : text(X, "L")', "a"],
  ['X === null ? null : text(X, "L")', "a"],
  ['X == null ? [] : list(X, "L")', [1]],
  ['X != null ? amount(X, "L") : 0', 1],
  ['X !== undefined ? word(X, "L") : null', "a"],
  ['list(X, "L").map((it) => text(it, "L2"))', ["a"]],
  ['list(X, "L").map((it, index) => text(it, index))', ["a"]],
  ['list(X, "L").map(flag)', [true]],
  ['text(record(X, "L").a, "L2")', { a: "a" }],
  ['text(X.a, "L")', { a: "a" }],
  ["getText(O, K)", "a"],
  ["field(O, K, flag)", true],
  ["field(O, K, listOf(flag))", [true]],
  ["listOf((it) => count(it, 'L'))(X)", [1]],
  ['text(X[0], "L")', ["a"]],
  ['text(X, "L").trim()', "a"],
  ['amount(X ?? 0, "L")', 1],
  ['text(X || "none", "L")', "a"],
  ["prop(O, K, flag)", true],
  ["maybe(O, K, listOf(flag))", [true]],
  ["prop(O, K, flag).toString()", true],
  ['X ? text(X, "L") : undefined', "a"],
  ['!X ? null : list(X, "L").map(flag)', [true]],
  ['typeof X === "string" ? X : "none"', "a"],
  ['see(X) !== 1 ? amount(X, "L") : 0', 2],
  ["either(X)", true],
  ["shortOr(X)", 1],
  ["Object.fromEntries(Object.entries(X).map(([k, v]) => [k, text(v, k)]))", { a: "a" }],
  ['Object.fromEntries(Object.entries(record(X, "L")).map(([k, v]) => [k, flag(v)]))', { a: true }],
  [
    'Object.entries(thing(X, "L")).reduce((all, [k, v]) => ({ ...all, [k]: see(flag(v)) }), {})',
    { a: true },
  ],
  ["pair(X)", ["a", true]],
  ["scores(X)", { a: 1 }],
  ["boxes(X)", [{ a: "a" }]],
  ['runners.length < 0 && X.a.b ? text(X.a.b, "L") : undefined', 1],
  ...["words", "loud", "cells"].map((it) => [`${it}(X)`, ["a", " b", "a"]] as const),
  ["marks(X)", { a: 1 }],
  ["strict(X)", { a: 1 }],
  ["rows(X)", [{ a: "a" }]],
  ["shown(O, K)", "a"],
  ["X.map(flag)", [true]],
  ["X.map((it, n) => see(text(it, n)))", ["a"]],
  ['typeof X === "string" ? X : fail("L")', "a"],
  ['!isText(X) ? fail("L" + X) : see(X)', "a"],
  ["X", 1],
];

/** Statements that leave what they make of X in the variable V. */
const declarations: readonly (readonly [string, unknown])[] = [
  ['const { K: V = 1 } = O; if (typeof V !== "number") fail("L" + V);', 2],
  ['const { K: V = null } = O; if (!isText(V)) fail("L" + V);', "a"],
  ['const V = X ?? []; if (!Array.isArray(V)) fail("L"); V.forEach((it) => flag(it));', [true]],
  ['const V = X || "none"; if (!isText(V) || V.length > 4) throw new Invalid("L");', "a"],
  ['const V = X; const isV = isText(V) && V !== ""; if (!isV) fail("L");', "a"],
  ['const V = Number(X); if (!Number.isFinite(V)) fail("L" + typeof X);', 1],
  ['const V = word(X, "L"); if (V.length > 1 || see(V) === "b") fail("L");', "a"],
  ['let V = null; if (X != null) { if (!isText(X)) fail("L"); V = X; }', "a"],
  ['let V; if (X === undefined) V = 0; else { amount(X, "L"); V = see(X); }', 1],
  ['let V = false; if (K in O) { if (!isText(X)) fail("L"); V = X; }', "a"],
  ['let V = null; if (X) V = text(X, "L");', "a"],
  ['let V = "none"; if (isText(X)) V = word(X, "L");', "a"],
  ['let V; if (isText(X)) { V = X; } else { throw new Invalid("L"); }', "a"],
  ['const V = X; switch (V) { case "a": case 1: break; default: fail("L" + V); }', "a"],
  ["for (const k of [K]) { if (!(k in O)) throw new Invalid(`no ${k}`); } const V = X;", 1],
  [
    'const keysV = [K, "id"]; keysV.forEach((k) => { if (O[k] === null) fail(k + keysV.join()); }); const V = X;',
    1,
  ],
  ['const tagsV = ["a", "b"]; if (!tagsV.includes(X)) fail("L" + tagsV); const V = X;', "a"],
  [
    'const noV = (why) => { throw new Invalid("no " + why); }; const V = isText(X) ? X : noV("L");',
    "a",
  ],
  ['if (K in O) { if (!isText(X)) fail("L"); } const V = X;', "a"],
  [
    'if (!Array.isArray(X)) fail("L"); X.forEach((it, n) => { if (!isText(it)) fail("L" + n); }); const V = X;',
    ["a"],
  ],
];

/** Ways to end a function whose result is R, where X is its input. */
const endings = [
  "return R;",
  "return R;",
  "return R;",
  "return new Box(R);",
  'return new Box(text(X.a, "L"), X.b, X.c === undefined ? 0 : amount(X.c, "L"), R);',
  "const made = R; return made;",
  'const made = new Box(R); if (see(made.parts.length) > 1) throw new Invalid("L"); return made;',
  "const { a, b, ...others } = X; return new Box(R, a, others);",
  'const total = [X.a, X.b].length; if (X.a === X.b && X.c === 1) throw new Invalid("L"); return [total, R];',
  'switch (X.tag) { case "a": return R; case "b": case "c": return { tag: X.tag }; default: throw new Invalid("L" + X.tag); }',
  'if (X.tag === "a") return R; if (X.tag === "b") { if (!isText(X.a)) fail("L"); return { a: X.a }; } throw new Invalid("L");',
  'if (X.tag === "b" || X.tag === "a") return R; else if (X.tag === "c") return { tag: X.tag }; fail("L");',
  'let note; if (isText(X.tag)) { note = word(X.tag, "L"); } return new Box(note, R);',
  'const { a, tag, ...others } = X; if (!isText(a)) fail("L"); let note; if (tag) note = text(tag, "L"); return new Box(note, others, a);',
  'const made = R; if (X.tag !== undefined) { if (!isText(X.tag)) fail("L"); made.note = word(X.tag, "L"); } return made;',
  'if (!("tag" in X)) fail("L"); return { first: maybeText(X.a, "L"), tag: text(X.tag, "L"), id: X?.id === undefined };',
  'const made = R; if ("tag" in X) { made.note = text(X.tag, "L"); } return made;',
  'if (isRecord(X)) { if (X.tag !== 1) return R; } throw new Invalid("L");',
  'try { if (!isText(X.tag)) fail("L"); return R; } catch { throw new Invalid("L"); }',
  'return { ...record(X, "L"), made: R };',
  "let made; if (given(X.tag)) { made = new Box(R); } return made;",
];

/** Where a function of `json` named N with the body B may stand, and how it is then run. */
const places: readonly (readonly [string, string])[] = [
  ["function N(json) { B }", "N(json)"],
  ["function N(json) { B }", "N(json)"],
  ["class KN { static N(json) { B } }", "KN.N(json)"],
  ["class KN { N(json) { this.seen = see(1); B } }", "new KN().N(json)"],
  ["function outerN(label) { const N = (json) => { B }; return N; }", "outerN(1)(json)"],
];

const testsField =
  /(typeof |isArray\(|isInteger\(|\b(text|list)\()json[.[]\S+( [!=]==|[,)])(?<!\+ typeof \S+)/;

/** Functions `d0`, `d1` and so on, in the styles that people write guards in. */
export function guardProgram(random: Random, count: number) {
  let labels = 0;
  const fill = (template: string, owner: string, key?: string): string =>
    template
      .replaceAll(
        /\bX\b/g,
        key === undefined ? owner : /\W/.test(key) ? `${owner}["${key}"]` : `${owner}.${key}`,
      )
      .replaceAll(/\bO\b/g, owner)
      .replaceAll(/\bK\b/g, `"${key}"`)
      .replaceAll(/\bL(?=\d?["'])/g, () => `l${labels++}`);
  const defined: (Piece & { place: readonly [string, string] })[] = [];

  const body = (owner: string, depth: number): Piece & { result: string } => {
    const statements = [fill(random.pick(objectGuards), owner)];
    const properties: string[] = [];
    const members: [string, Piece][] = /\bid\b/.test(statements.join())
      ? [["id", { code: "", sample: () => "a" }]]
      : [];
    const shared: string[] = [];
    /** Tests of the same keys, which come before those of `shared`. */
    const early: string[] = [];
    const mostlyGuards = random.chance(2);
    for (const key of random.some(keys, 3)) {
      const name = `"${key}${random.chance(4) ? "2" : ""}"`;
      const part = fill("X", owner, key);
      const give = (value: string, sample: () => unknown) => {
        properties.push(value);
        members.push([key, { code: "", sample }]);
      };
      if (mostlyGuards ? !random.chance(6) : random.chance(6)) {
        const [condition, value] = random.pick(conditions);
        const needsKey = value !== undefined && random.chance(4);
        if (needsKey)
          statements.push(fill('if (!given(X)) throw new RangeError("L");', owner, key));
        if (random.chance(4)) {
          shared.push(fill(condition, owner, key));
          if (value) early.push(fill(random.pick(["!X", "!(K in O)"]), owner, key));
        } else
          statements.push(
            fill(
              `if (${condition}) ${random.pick(['throw new Invalid("L");', 'fail("L" + typeof X);', 'throw new Invalid("L" + JSON.stringify(O));'])}`,
              owner,
              key,
            ),
          );
        if (random.chance(6))
          statements.push(fill('if (X === "boom" || X === 0) throw new Invalid("L");', owner, key));
        give(`${name}: ${random.pick([part, part, part, `see(${part})`, '"a"'])}`, () => value);
      } else if (random.chance(3)) {
        const [template, value] = random.pick(declarations);
        const local = `v${labels++}`;
        statements.push(fill(template, owner, key).replaceAll(/V\b/g, local));
        give(`${name}: ${local}`, () => value);
      } else if (depth > 0 && random.chance(4)) {
        const inner = body(`item${depth}`, depth - 1);
        give(
          `${name}: ${fill('list(X, "L")', owner, key)}.map((item${depth}) => { ${inner.code} })`,
          () => [inner.sample()],
        );
      } else if (defined.length > 0 && random.chance(6)) {
        const index = random.below(Math.min(defined.length, 10));
        const { place, sample } = defined[index]!;
        give(`${name}: ${place[1].replaceAll("N", `d${index}`).replace("json", part)}`, sample);
      } else {
        const [template, value] = random.pick(reads);
        const read = fill(template, owner, key);
        const local = `v${labels++}`;
        const style = random.below(8);
        if (style === 0) statements.push(`const ${local} = ${read};`);
        const optional = `...(${part} === undefined ? {} : { ${name}: ${read} })`;
        give(
          style === 1
            ? optional
            : style === 2
              ? `${name}: { inner: ${read} }`
              : `${name}: ${style === 0 ? local : read}`,
          () => value,
        );
      }
    }
    if (shared.length > 0 && random.chance(2)) shared.unshift(...early);
    if (shared.length > 0)
      statements.push(
        `if (${["!isRecord(" + owner + ")", ...shared].map((it) => `(${it})`).join(" || ")}) throw new Invalid("all"${random.chance(2) ? ` + JSON.stringify(${owner})` : ""});`,
      );
    if (random.chance(8)) properties.reverse();
    const result = mostlyGuards && random.chance(3) ? owner : `{ ${properties.join(", ")} }`;
    const ending = fill(random.pick(endings), owner).replace(/\bR\b/, () => result);
    if (ending.includes(".tag")) members.push(["tag", { code: "", sample: () => "a" }]);
    return { code: `${statements.join("\n  ")}\n  ${ending}`, sample: objectOf(members), result };
  };

  // A function that tests the JSON type of no field, or gives nothing of its input, is no decoder.
  while (defined.length < count) {
    const piece = body("json", 2);
    if (testsField.test(piece.code) && /json|v\d|item/.test(piece.result))
      defined.push({ ...piece, place: random.pick(places) });
  }
  const lines = defined.map(({ code, place }, index) => {
    const [declaration, call] = place.map((it) => it.replaceAll("N", `d${index}`));
    return `${declaration!.replace(" B ", () => `\n  ${code}\n`)}\nrunners.push(function (json) { return ${call}; });`;
  });
  return { source: `${helpers}\n${lines.join("\n")}`, samples: defined };
}
