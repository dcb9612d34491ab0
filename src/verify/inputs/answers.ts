// The code says what it wants of a value by what it compares it with.
import type { Probe } from "../protocol.ts";
import { isRecord } from "./paths.ts";
import { stringsAround } from "./patterns.ts";

const MAX_TEXT = 100_000;
const MAX_ITEMS = 2000;

/** Values to try in place of `value`, on both sides of a test that was made of it or of its size. */
export function answersTo(probe: Probe, value: unknown): readonly unknown[] {
  const { subject } = probe;
  if (probe.kind === "pattern" && isRecord(value) && Object.hasOwn(value, subject)) {
    const { [subject]: item, ...rest } = value;
    return answersTo(probe, subject).map((key) => ({ ...rest, [String(key)]: item }));
  }
  if (probe.kind === "comparison")
    return [
      ...around(value, probe.subject, probe.other),
      ...around(value, probe.other, probe.subject),
    ];
  if (!isFormOf(value, probe.subject)) return [];
  switch (probe.kind) {
    case "pattern":
      return stringsAround(probe.source, probe.flags);
    case "membership":
      return probe.members;
    case "substring": {
      const [text, part] = [String(value), String(probe.other)];
      const joined = [2, 3, 4].flatMap((count) =>
        ["a", "1"].map((it) => Array(count).fill(it).join(part)),
      );
      return [part + text, text + part, part, text.replaceAll(part, ""), ...joined];
    }
  }
}

/** Whether the code made `subject` of `value` without losing sight of it. */
function isFormOf(value: unknown, subject: string | number): boolean {
  if (typeof value !== "string" || typeof subject !== "string") return value === subject;
  return value.trim().toLowerCase() === subject.trim().toLowerCase();
}

function around(value: unknown, subject: string | number, limit: string | number): unknown[] {
  if (typeof limit === "string") return isFormOf(value, subject) ? [limit] : [];
  const near = [limit, limit - 1, limit + 1];
  if (value === subject) return [...near, limit - 0.001, limit + 0.001];
  // The subject may be a sum or a difference that the value is part of.
  if (typeof value === "number" && typeof subject === "number" && Math.abs(limit) > 1)
    return near.flatMap((it) => [value + it - subject, value - it + subject]);
  if (typeof value === "string" && value !== "" && Number(value) === subject)
    return near.map(String);
  const sizes = near.filter((it) => Number.isInteger(it) && it >= 0);
  return sizesOf(value).includes(Number(subject))
    ? sizes.flatMap((size) => resized(value, size))
    : [];
}

function sizesOf(value: unknown): number[] {
  if (typeof value === "string") return [value.length, value.trim().length];
  return Array.isArray(value) ? [value.length] : isRecord(value) ? [Object.keys(value).length] : [];
}

/** A string grows at its start, so that an address or a number keeps its form. */
function resized(value: unknown, size: number): unknown[] {
  if (typeof value === "string")
    return size > MAX_TEXT
      ? []
      : [value.trim().charAt(0) || "a", "\u00e9"].map((it) =>
          value.padStart(size, it).slice(0, size),
        );
  if (size > MAX_ITEMS) return [];
  if (Array.isArray(value)) {
    const more = (index: number): unknown => {
      const last: unknown = value.at(-1) ?? 77;
      return typeof last === "string" ? `${last}${index}` : last;
    };
    return [
      Array.from({ length: size }, (_, index) =>
        index < value.length ? value[index] : more(index),
      ),
    ];
  }
  const entries = Object.entries(isRecord(value) ? value : {});
  const extra = (index: number): [string, unknown] => [
    `key${index + 3}`,
    entries.at(-1)?.[1] ?? 77,
  ];
  return [
    Object.fromEntries(Array.from({ length: size }, (_, index) => entries[index] ?? extra(index))),
  ];
}
