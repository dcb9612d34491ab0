import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText, encodeText, legibleText } from "../../src/project/encoding.ts";

const source = "// naïve 😀 漢\r\nlet a";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(source)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${source}`)],
  ["UTF-16LE", utf16(`\uFEFF${source}`)],
  ["UTF-16BE", utf16(`\uFEFF${source}`).swap16()],
  ["UTF-16LE without a mark", utf16(source)],
  ["UTF-16BE without a mark", utf16(source).swap16()],
])("%s is read without its mark, and written with it", (_name, bytes) => {
  const { text, encoding } = decodeText(bytes);
  expect(text).toBe(source);
  expect(encodeText(text, encoding)).toEqual(bytes);
});

test("Latin-1 bytes among UTF-8 survive being printed again, and are shown as Latin-1", () => {
  const bytes = Buffer.concat([Buffer.from('"漢 caf'), Buffer.from([0xe9]), Buffer.from('"')]);
  const decoded = decodeText(bytes);
  expect(legibleText(decoded)).toBe('"漢 café"');
  expect(encodeText(JSON.stringify(JSON.parse(decoded.text)), decoded.encoding)).toEqual(bytes);
});

test("any bytes come back as they were", () => {
  const tricky = ["\uFEFF", "\uF7E9", "😀", "é", "a"].map((text) => [...Buffer.from(text)]);
  const piece = fc.oneof(
    fc.constantFrom(...tricky, [0xff, 0xfe], [0xfe, 0xff], [0], [0xed, 0xa0, 0x80]),
    fc.array(fc.nat(255), { maxLength: 3 }),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const bytes = Buffer.from(pieces.flat());
    const { text, encoding } = decodeText(bytes);
    return encodeText(text, encoding).equals(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
