import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { nestingLimit } from "../../../src/languages/rescript/parser/cursor.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { childrenOf, findAll, walk } from "../../../src/languages/rescript/tree.ts";
import { SyntaxFault } from "../../../src/languages/syntax-fault.ts";

const parse = (text: string, path = "A.res") =>
  parseReScript({ path, text, language: "rescript", editable: true });

/** A tree as text: a leaf is its source, and any other node is its kind and its children. */
function shape(text: string, path?: string): string {
  const show = (node: Node): string => {
    const children = childrenOf(node);
    if (children.length === 0) return text.slice(node.start, node.end);
    return `${"operator" in node ? node.operator : node.kind}(${children.map(show).join(" ")})`;
  };
  return parse(text, path).items.map(show).join("; ");
}

function faultOf(text: string): SyntaxFault {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    throw error;
  }
  throw new Error("it parsed");
}

const cases: [string, string][] = [
  ["a + b * c ** d ** e", "+(a *(b **(c **(d e))))"],
  ["a |> f == b->g", "==(|>(a f) ->(b g))"],
  ["!a->f", "->(!(a) f)"],
  ["await a->f + 1", "+(await(->(a f)) 1)"],
  ["a >>> 1 >= b", ">=(>>>(a 1) b)"],
  ["a\n-1", "a; -(1)"],
  ["a\n- 1", "-(a 1)"],
  ["f\n(1)", "f; parenthesized(1)"],
  ["a\n<b />", "a; <b />"],
  ["a ? (b) : c => d", "if(a parenthesized(b) function(parameter(c) d))"],
  ["a ? (b): t => c : d", "if(a function(parameter(b) t c) d)"],
  ["async (~a as b: int=1, ~c=?) => b", "function(parameter(b int 1) parameter(c) b)"],
  ["f(. ~a, ~b=?c, _, ...)", "call(f argument(a) argument(c) argument(_))"],
  ["{a}", "block(a)"],
  ["{a, B.c: 1}", "record(recordField(a) recordField(1))"],
  ["{...a, b: ?c}", "record(spread(a) recordField(c))"],
  ['{"a": 1}["a"] = 2', 'assignment(indexAccess(object(objectField(1)) "a") 2)'],
  ['dict{"a": list{1, ...b}}', "dict(objectField(list(1 spread(b))))"],
  ["j`a ${`}${b}`} // c`", "template(template(b))"],
  ["/[/]\\//g->f", "->(/[/]\\//g f)"],
  [
    "<A b ?c d-e={1}> x <> ...y </> </A>->f",
    "->(jsx(jsxProp(b) jsxProp(c) jsxProp(block(1)) x jsx(spread(y))) f)",
  ],
  [
    "switch a { | A | B as c if (d) => e; f | exception E(_) => g }",
    "switch(a case(orPattern(A aliasPattern(B)) parenthesized(d) block(e f)) case(exceptionPattern(constructPattern(_)) g))",
  ],
  [
    "try a catch { | 'a' .. 'z' | #...t => b }",
    "try(a case(orPattern(literalPattern('a' 'z') #...t) b))",
  ],
  ["for i in 0 to 1 { () }", "for(i 0 1 block(()))"],
  ["let? Ok({a, _}) = b", "let(letBinding(constructPattern(recordPattern(fieldPattern(a))) b))"],
  [
    "let f: 'a. array<array<'a>>= g",
    "let(letBinding(f polyType(typeReference(typeReference('a))) g))",
  ],
  [
    "@a type rec t = | @b(1) A({c?: int}) | ...u @d and v = {...w}",
    "types(typeDeclaration(@a variantType(constructorDeclaration(attribute(1) recordType(fieldDeclaration(int))) typeSpread(u))) typeDeclaration(@d recordType(typeSpread(w))))",
  ],
  ["type t = @a B.t", "types(typeDeclaration(typeReference(@a)))"],
  [
    "type t = [> #a(int) | u]",
    "types(typeDeclaration(polyVariantType(tagDeclaration(int) typeSpread(u))))",
  ],
  ["type t += A", "typeExtension(variantType(A))"],
  [
    'external f: (~a: int=?, {..}) => unit = "f"',
    'external(functionType(parameterType(int) parameterType({..}) unit) "f")',
  ],
  [
    "module F = (X: S): (T with type t = int) => { include G(X) }",
    "modules(moduleBinding(functor(functorParameter(S) moduleTypeWith(T int) structure(include(functorCall(G X))))))",
  ],
  ["%%private(let a = 1)", "extension(let(letBinding(a 1)))"],
  ["let lazy = await", "let(letBinding(lazy await))"],
];

describe("the ReScript parser", () => {
  test.each(cases)("%s", (text, expected) => expect(shape(text)).toBe(expected));

  test("reads an interface file as a signature", () => {
    expect(shape("let a: int\nmodule B: { type t }\ninclude S", "A.resi")).toBe(
      "let(letBinding(a int)); modules(moduleBinding(signature(types(type t)))); include(S)",
    );
  });

  test("keeps comments, nested ones too, and sees none inside text", () => {
    const tree = parse('/* a /* b */ */ let a = ("// c", `/* d */`) // e\r\n');
    expect(tree.comments.map((comment) => comment.text)).toEqual(["/* a /* b */ */", "// e"]);
  });

  test("reads escapes", () => {
    const [string] = findAll(parse(String.raw`"\"\n\065\x42\u{1F600}"`), "string");
    expect(string?.value).toBe('"\nAB😀');
  });

  test.each([
    ["let a = (1, 2", 13, "expected `,` or `)`, but found the end of the file"],
    ["let a = 1 let b = 2", 10, "expected `;` or a new line, but found `let`"],
    ['let a = "😀" ++ "b', 16, "this string is never closed"],
    ["/* /* */", 0, "this comment is never closed"],
    ["<a> </b>", 4, "expected `</a>`"],
    ["(~a, ~B) => 1", 6, "expected a name, but found `B`"],
    ["let a = §", 8, 'unexpected character "§"'],
  ])("locates the fault in %s", (text, offset, message) => {
    expect(faultOf(text)).toMatchObject({ file: "A.res", offset, message });
  });

  const openers = [
    "(",
    "[",
    "{",
    "{a:",
    "f(",
    "A(",
    "x => ",
    "-",
    "`${",
    "<a>",
    "<a b=",
    "@a(",
    "a ? b : ",
    "a->",
    "a.",
    "a ? (b): t => ",
    "if a {b} else ",
    "(%a(",
    "module A = {",
    "switch a { | _ => ",
  ];
  test.each([
    ...openers.map((opener) => ["", opener]),
    ...["(", "t<", "t => ", "{a:", "(~a: "].map((opener) => ["type t = ", opener]),
    ...["(", "A(", "{a:"].map((opener) => ["let ", opener]),
    ...["(", "F(", "(X: "].map((opener) => ["module A = ", opener]),
  ])("stops at its limit in %s%s…", (prefix, opener) => {
    const { message } = faultOf(`${prefix}${opener.repeat(5000)}a`);
    expect(message).toBe(`this code nests more than ${nestingLimit} levels deep`);
  });

  describe("gives a well-formed tree or a located fault for", () => {
    const check = (text: string, path: string) => {
      try {
        walk(parse(text, path), (node) => {
          let offset = node.start;
          for (const child of childrenOf(node)) {
            if (child.parent !== node || child.start < offset) throw new Error(child.kind);
            offset = child.end;
          }
          if (offset > node.end) throw new Error(node.kind);
        });
        return true;
      } catch (error) {
        if (!(error instanceof SyntaxFault)) throw error;
        return error.offset >= 0 && error.offset <= text.length;
      }
    };
    const fuzz = (texts: fc.Arbitrary<string>, numRuns: number) =>
      fc.assert(fc.property(texts, fc.constantFrom("A.res", "A.res", "A.resi"), check), {
        seed: 1,
        numRuns,
      });
    const source = fc.constantFrom(...cases.map(([text]) => text));
    const tokens = cases.flatMap(([text]) => text.match(/\w+|[-=|.+<>]+|[^]/g) ?? []);
    const token = fc.constantFrom(
      ...new Set(tokens),
      "/*",
      "*/",
      "//",
      "\\",
      "${",
      "\r",
      "\0",
      "\ud83d",
    );

    test("spliced code", () => {
      const splice = fc.tuple(source, fc.nat(60), source, fc.nat(60));
      const damaged = splice.map(([a, cut, b, from]) => a.slice(0, cut) + b.slice(from));
      fuzz(
        fc.array(damaged, { maxLength: 2 }).map((lines) => lines.join("\n")),
        5000,
      );
    });

    test("code with a stray token", () => {
      const damaged = fc
        .tuple(source, fc.nat(), fc.nat(3), token)
        .map(([text, place, length, stray]) => {
          const at = place % (text.length + 1);
          return text.slice(0, at) + stray + text.slice(at + length);
        });
      fuzz(damaged, 5000);
    });

    test("tokens in any order", () => {
      fuzz(
        fc.array(token, { maxLength: 12 }).map((words) => words.join("")),
        5000,
      );
    });
  });
});
