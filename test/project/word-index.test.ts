import { expect, test } from "vitest";
import { WordIndex } from "../../src/project/word-index.ts";

test("once it is built, the index gives the files with a name, and those that cannot be read", () => {
  const texts: Record<string, string | undefined> = {
    a: "decode$1(user')",
    b: undefined,
    c: "decoder, é.decode",
    d: "undecode",
  };
  const index = new WordIndex(Object.keys(texts), (it) => texts[it]);
  expect(index.candidates("decode")).toEqual(["a", "b", "c", "d"]);
  for (let search = 0; search < 100; search++) index.candidates("decode");
  expect(index.candidates("decode")).toEqual(["a", "b", "c"]);
  expect(index.candidates("decode$1")).toEqual(["a", "b", "c"]);
  expect(index.candidates("user'")).toEqual(["a", "b"]);
  expect(index.candidates("encode")).toEqual(["b"]);
  expect(index.candidates("é")).toEqual(["a", "b", "c", "d"]);
});
