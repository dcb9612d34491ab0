import { ABSENT, isRecord } from "./paths.ts";

/** Tried at every place that a decoder reads: no value, and one of each type. */
export const wrongTypes: readonly unknown[] = [ABSENT, null, "Other", 77, true, [], {}];

/** Values that tell one codec of a type from another, or that the user's own checks may ask for. */
export const edgeValues: readonly unknown[] = [
  ...[0, -1, 1.5, 2 ** 31, 2 ** 53 + 2, false],
  ...["", "x", "42", " é\n", "2021-03-04T05:06:07.000Z"],
  ...[[null], ["Other"], [77], [{}], { key: "Other" }, { key: 77 }, { key: {} }],
];

/** Tried only where a decoder rejects all else. */
export const formats: readonly unknown[] = [
  ...[1, "abcd", 2020, 1_600_000_000, "2021-03-04", "05:06", "1.2.3", "#a1b2c3", "a-b", "{}", "[]"],
  ...["user@example.com", "https://example.com/a", "/a/b", "123e4567-e89b-42d3-a456-426614174000"],
];

const LONG_TEXT = "abcdefghij".repeat(120);

/** Values of the same type, which show whether the code trims, cuts, rounds or otherwise converts one. */
export function unnormalised(value: unknown): unknown[] {
  if (typeof value === "number") return [value + 0.5678, -value - 0.1234];
  if (Array.isArray(value)) return value.length > 0 ? [Array(120).fill(value[0])] : [];
  if (typeof value !== "string") return [];
  const padded = [` ${value}`, `${value} `, `${value}e\u0301`, value + LONG_TEXT];
  return [...padded, value.toUpperCase(), value.toLowerCase(), "0x1F", "012.5678"];
}

/** An empty container with one item, which takes a decoder into the code for its items. */
export function filled(empty: unknown): unknown[] {
  const items = [{}, "Other", 77, []];
  if (Array.isArray(empty)) return items.map((it) => [it]);
  return isRecord(empty) ? items.map((key) => ({ key })) : [];
}

/** The same container, of another length or with a key that nothing reads. */
export function reshaped(value: unknown): unknown[] {
  if (isRecord(value)) return [{ ...value, unknownKey: 77 }];
  if (!Array.isArray(value)) return [];
  const extras = [[value.at(-1) ?? 77], [null], [77, 78], [77, 78, 79], [77, 78, 79, 80]];
  return [value.slice(0, -1), value.toReversed(), ...extras.map((more) => [...value, ...more])];
}
