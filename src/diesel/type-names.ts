import type { PrimitiveName } from "../model/model.ts";
import type { TypeName } from "./schema.ts";

export interface Scalar {
  readonly primitive: PrimitiveName;
  /** Reason spells it the same. */
  readonly rescript: string;
  readonly typescript: string;
}

export type Container = "array" | "list" | "option" | "nullable" | "dict";

function byName<T>(
  rows: readonly (readonly [names: string, meaning: T])[],
): ReadonlyMap<string, T> {
  return new Map(
    rows.flatMap(([names, meaning]) => names.split(" ").map((name) => [name, meaning])),
  );
}

/** The names that a config may use, in the spelling of either language. */
export const scalars = byName<Scalar>([
  ["string", { primitive: "string", rescript: "string", typescript: "string" }],
  ["bool boolean", { primitive: "boolean", rescript: "bool", typescript: "boolean" }],
  ["int", { primitive: "int", rescript: "int", typescript: "number" }],
  ["safeInt", { primitive: "safeInt", rescript: "float", typescript: "number" }],
  ["float number", { primitive: "number", rescript: "float", typescript: "number" }],
  [
    "json unknown Js.Json.t JSON.t",
    { primitive: "json", rescript: "Js.Json.t", typescript: "unknown" },
  ],
  ["Date Js.Date.t Date.t", { primitive: "date", rescript: "Js.Date.t", typescript: "Date" }],
]);

export const containers = byName<Container>([
  ["array Array", "array"],
  ["list", "list"],
  ["option", "option"],
  ["nullable null Js.null Js.Null.t Null.t", "nullable"],
  ["dict Js.Dict.t Dict.t", "dict"],
]);

export const rescriptContainers: Readonly<Record<Container, string>> = {
  array: "array",
  list: "list",
  option: "option",
  nullable: "Js.Null.t",
  dict: "Js.Dict.t",
};

/** `array<int>`, or as Reason has it, `array(int)`. Undefined for any other kind of type. */
export function parseTypeName(text: string): TypeName | undefined {
  const match = /^\s*((?:[A-Z]\w*\.)*[A-Za-z_]\w*)\s*(?:<(.*)>|\((.*)\))?\s*$/.exec(text);
  const [, name, angled, round] = match ?? [];
  if (name === undefined) return undefined;
  const inner = angled ?? round;
  if (inner === undefined) return { name, args: [] };
  const item = parseTypeName(inner);
  return item && { name, args: [item] };
}

export function showTypeName({ name, args }: TypeName): string {
  return args.length === 0 ? name : `${name}<${args.map(showTypeName).join(", ")}>`;
}
