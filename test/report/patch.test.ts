import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { render } from "../../src/report/render.ts";
import { subject } from "./subjects.ts";

/** Applies the patch with git, and compares every file. */
function expectToApply(before, after) {
  const root = mkdtempSync(join(tmpdir(), "recodec-patch-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [file, content] of Object.entries(before)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content, { mode: 0o755 });
  }
  const input = render(subject({ before, after }), { mode: "dry-run", format: "patch" });
  execFileSync("git", ["init", "-q"], { cwd: root });
  execFileSync("git", ["apply"], { cwd: root, input, stdio: "pipe" });
  for (const [file, content] of Object.entries(after)) {
    expect(readFileSync(join(root, file)), file).toEqual(Buffer.from(content));
    if (file in before) expect(statSync(join(root, file)).mode & 0o100).toBeTruthy();
  }
}

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test.each([
  ["CRLF", "a\r\nold\r\nb\r\n", "a\r\nnew\r\nb\r\n"],
  ["mixed endings", "a\nold\r\nb\n", "a\nnew\r\nb\n"],
  ["no final newline", "a\nold", "a\nnew"],
  ["no final newline in the context", "old\na", "new\na"],
  ["a byte-order mark", "\ufeffold\n", "\ufeffnew é 😀\n"],
  ["Latin-1", Buffer.from("// é\x85\nold\n", "latin1"), Buffer.from("// é\x85\nnew\n", "latin1")],
  ["UTF-16", utf16("a\r\nold\r\n"), utf16("a\r\nnew\r\n")],
  ["UTF-16, big-endian", utf16("a\nold\n").swap16(), utf16("a\nnew\n").swap16()],
  ["lines that look like a patch", "-- a/x\n\\ No\n", "++ b/x\n@@ -1 +1 @@\n\\ No\n"],
])("keeps the bytes of %s", (_, before, after) => {
  expectToApply({ "a.js": before, "b.js": before }, { "a.js": after, "b.js": after });
});

test("changes and creates files of any name", () => {
  const names = ["a b.js", "x b/y .js", 'q"\\.js', "é 日本.js", "t\tn\n.js", "-a|b::c.js", "end "];
  const files = (prefix, content) => Object.fromEntries(names.map((n) => [prefix + n, content]));
  expectToApply(files("", "old\n"), { ...files("", "new\n"), ...files("new/", "new"), "e e": "" });
});

test("turns any bytes into any others", () => {
  const bytes = fc.array(fc.constantFrom(10, 10, 13, 0, 32, 45, 92, 97, 255), { maxLength: 60 });
  const pairs = fc.sample(fc.tuple(bytes, bytes), { seed: 3, numRuns: 200 });
  const side = (index) => Object.fromEntries(pairs.map((pair, i) => [`${i}.js`, pair[index]]));
  const buffers = (files) => Object.entries(files).map(([file, list]) => [file, Buffer.from(list)]);
  const changed = buffers(side(1)).filter(
    ([, bytes], i) => !bytes.equals(Buffer.from(pairs[i][0])),
  );
  expectToApply(Object.fromEntries(buffers(side(0))), Object.fromEntries(changed));
});
