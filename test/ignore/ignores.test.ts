import { describe, expect, test } from "vitest";
import { Ignores } from "../../src/ignore/ignores.ts";
import { parseReScript } from "../../src/languages/rescript/parse.ts";

const source = (text, path = "a.jsx") => {
  const language = { jsx: "javascript", res: "rescript" }[path.split(".")[1]] ?? "reason";
  return { path, language, text, editable: true };
};

describe("a comment covers every `yes` and no `no`", () => {
  test.each([
    ["the next line", "a.jsx", "no()\n// recodec-ignore: r\nyes()\nno()\n"],
    ["CRLF", "a.jsx", "no()\r\n// recodec-ignore: r\r\nyes(\r\n\r\n  yes\r\n)\r\nno()\r\n"],
    ["its own line", "a.jsx", "no()\nyes() // recodec-ignore: r\nno()\n"],
    ["code behind it", "a.jsx", "/* recodec-ignore: r */ yes()\nno()\n"],
    [
      "a function",
      "a.jsx",
      "// recodec-ignore: r\nfunction f() {\n  yes()\n\n// c\n  yes()\n}\nno()",
    ],
    ["one member", "a.jsx", "x = {\n  // recodec-ignore: r\n  a: yes,\n  b: no,\n}\n"],
    ["past a doc comment", "a.jsx", "// recodec-ignore: r\n/**\n * Doc.\n */\n\nyes()\nno()\n"],
    ["from a long comment", "a.jsx", "/*\n * recodec-ignore: r\n * s\n */\nyes()\nno()\n"],
    ["in JSX", "a.jsx", "<p>\n  {/* recodec-ignore: r */}\n  <b>{yes}</b>\n  <b>{no}</b>\n</p>"],
    ["not the next JSX child", "a.jsx", "<p>\n  {/* recodec-ignore: r */}\n  {yes}\n  {no}\n</p>"],
    ["a switch", "a.res", "// recodec-ignore: r\nlet a = switch b {\n| A => yes\n}\nlet c = no\n"],
    ["one case", "a.res", "switch b {\n// recodec-ignore: r\n| A => yes\n| B => no\n}\n"],
    ["a pipe", "a.res", "// recodec-ignore: r\njson\n->yes\n|> yes\nlet c = no\n"],
    ["past attributes", "a.res", "// recodec-ignore: r\n@decco\ntype t = yes\n@decco\ntype u = no"],
    ["OCaml", "a.ml", "(* recodec-ignore: r *)\nlet a =\n  yes\nlet b = no\n"],
    [
      "nothing from a string",
      "a.jsx",
      "a = '// recodec-ignore: r' + no\nb = `\n// recodec-ignore\n${no}`",
    ],
    ["nothing from a ReScript string", "a.res", 'let a = "// recodec-ignore: r" ++ no\n'],
    ["nothing at the end", "a.jsx", "no()\n// recodec-ignore: r"],
    ["nothing past its block", "a.jsx", "if (a) {\n  // recodec-ignore: r\n}\nno()\n"],
    ["nothing as another word", "a.jsx", "// recodec-ignored\nno()\n// see recodec-ignore\nno()"],
  ])("%s", (_, path, text) => {
    const file = source(text, path);
    for (const { 0: word, index } of text.matchAll(/\b(?:yes|no)\b/g)) {
      expect(new Ignores(parseReScript).covers(file, index), `${word} at ${index}`).toBe(
        word === "yes",
      );
    }
  });
});

describe("each comment is reported", () => {
  const text =
    "// recodec-ignore -- goes soon\na()\n// recodec-ignore\nb()\n// recodec-ignore: r\nc()";
  const project = { search: (language) => (language === "javascript" ? [source(text)] : []) };

  function observe(complete) {
    const ignores = new Ignores();
    // A later pass sees the file after the edits of an earlier one.
    const edited = source(`import "x";\n${text}`);
    for (const call of ["a()", "b()"]) ignores.covers(edited, edited.text.indexOf(call));
    return ignores.observations(project, { complete });
  }

  test("as used, without a reason, or unused", () => {
    expect(observe(true)).toMatchObject([
      { offset: 0, rule: "ignored", message: "Kept as it is: goes soon" },
      { offset: text.indexOf("// recodec-ignore\n"), rule: "ignore-without-reason" },
      { offset: text.indexOf("// recodec-ignore: r"), rule: "unused-ignore" },
    ]);
  });

  test("but not as unused when a transform was left out", () => {
    expect(observe(false).map(({ rule }) => rule)).toEqual(["ignored", "ignore-without-reason"]);
  });
});
