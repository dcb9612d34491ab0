import { expect, test } from "vitest";
import { splice } from "../../src/layout/edit.ts";

test("edits apply in text order, and insertions at one offset keep theirs", () => {
  const edits = [
    { start: 4, end: 7, text: "2" },
    { start: 0, end: 0, text: "a" },
    { start: 0, end: 0, text: "b" },
  ];
  expect(splice("one two\r\n", edits)).toBe("abone 2\r\n");
});

test("overlapping edits are refused", () => {
  const edits = [
    { start: 0, end: 3, text: "" },
    { start: 2, end: 4, text: "" },
  ];
  expect(() => splice("abcdef", edits)).toThrow("overlap");
});
