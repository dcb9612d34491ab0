import { expect, test } from "vitest";
import { readSamples } from "../../src/verify/inputs/samples.ts";
import { makeProject } from "../support/project.ts";

const read = (name: string, content: string | Buffer) =>
  readSamples(makeProject({ [name]: content }), name);

test.each([
  ["a.jsonl", '\uFEFF"é"\r\n\r\n  \r\n2\r\n'],
  ["a.jsonl", '"é"\r2\r'],
  ["a.jsonl", '\uFEFF"é"\n\uFEFF2'],
  ["a.NDJSON", Buffer.from('\uFEFF"é"\n2\n', "utf16le")],
  ["a.json", '"é"\n2\n'],
])("%s is read however it was saved (%#)", (name, content) => {
  expect(read(name, content)).toEqual(["é", 2]);
});

test.each([
  ["a.json", '{\n  "a": [\n    1,', "a.json:3: invalid JSON: it ends too soon"],
  ["a.jsonl", '1\n\n{"a":', "a.jsonl:3: invalid JSON: it ends too soon"],
  ["a.json", Buffer.from('"é"', "latin1"), "a.json: it is not UTF-8"],
  ["a.json", "", "There are no samples"],
])("%s is refused with its cause (%#)", (name, content, message) => {
  expect(() => read(name, content)).toThrow(message);
});
