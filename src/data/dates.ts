import { changedLeaves } from "./places.ts";

/** The times of the Dates in a decoded value. */
export function timesIn(value: unknown): Set<number> {
  const leaves = changedLeaves(value, undefined);
  return new Set(leaves.flatMap((it) => (it.value instanceof Date ? [it.value.getTime()] : [])));
}

const ISO_DATE = /^([+-]\d{6}|\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?=$|[T ])/i;
const ZONE = /\d\s*(?:Z|(?:GMT|UTC?)?[+-]\d\d:?\d\d|GMT|UTC?)(?:\s*\(.*\))?$/i;

/** Why the time that `new Date` gives for this text is not simply what the text says. */
export function doubtAbout(text: string): string | undefined {
  const [date, year, month = "1", day = "1"] = ISO_DATE.exec(text) ?? [];
  const calendar = new Date(0);
  calendar.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  if (date !== undefined && calendar.getUTCDate() !== Number(day)) return "is not in the calendar";
  // JavaScript reads an ISO date with no time as UTC.
  if (date === text || ZONE.test(text)) return undefined;
  return "has no time zone, so it would take this machine's";
}
