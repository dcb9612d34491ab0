// The rows that hold in every project: the standard library's encoders, and the runtime's codecs.
import { presumed } from "../../../languages/rescript/names.ts";
import {
  primitive,
  wrap,
  type Direction,
  type PrimitiveName,
  type WrapperName,
} from "../../../model/model.ts";
import { uncapitalize } from "../../../model/naming.ts";
import type { Slot } from "../../../plan/rescript/front-end.ts";
import type { Role, Row } from "../library.ts";
import type { Interpreter } from "./interpreter.ts";
import type { Callable } from "./values.ts";

type Entry = Omit<Row, "direction" | "name">;

function scalar(name: PrimitiveName, role?: Role): Entry {
  return { slots: [], role, read: () => primitive(name) };
}

function container(name: WrapperName, role?: Role): Entry {
  return { slots: [codec], role, read: (it) => wrap(name, it.codec(0)) };
}

function tuple(length: number): Entry {
  const slots = Array.from({ length }, () => codec);
  return {
    slots,
    role: "tuple",
    read: (it) => ({ kind: "tuple", items: slots.map((_, n) => it.codec(n)) }),
  };
}

function arrayOf(name: PrimitiveName, role: Role): Entry {
  return { slots: [], role, read: () => wrap("array", primitive(name)) };
}

const codec: Slot = { role: "codec", name: "codec" };

/** By their names in `Js.Json` and in `JSON.Encode`, and by the constructors that JSON has since ReScript 11. */
const encoders = new Map<string, Entry>([
  ["string", scalar("string", "string")],
  ["number", scalar("number")],
  ["float", scalar("number")],
  ["boolean", scalar("boolean")],
  ["bool", scalar("boolean")],
  ["array", arrayOf("json", "items")],
  ["stringArray", arrayOf("string", "strings")],
]);

const runtime = new Map<string, Entry>([
  ["string", scalar("string", "string")],
  ["float", scalar("number")],
  ["int", scalar("int")],
  ["bool", scalar("boolean")],
  ["json", scalar("json", "identity")],
  ["array", container("array", "array")],
  ["list", container("list")],
  ["dict", container("dict")],
  ["option", container("option")],
  ["tuple2", tuple(2)],
  ["tuple3", tuple(3)],
  ["tuple4", tuple(4)],
  ["jsonArray", arrayOf("json", "items")],
]);

/** One item of a `stringArray`. */
export const oneString: Row = {
  direction: "encode",
  name: "string",
  ...scalar("string", "string"),
};

/** `Array.map` with a decoder or an encoder. */
export const eachItem: Row = { direction: "encode", name: "map", ...container("array") };

/** The row of a function that is not the project's. A codec has one only where it is run. */
export function standardRow(
  run: Interpreter,
  { head, isCodec }: Callable,
  direction: Direction,
): Row | undefined {
  const path = run.standardName(head);
  const { node } = head;
  const isOwn =
    node.kind === "construct" &&
    presumed(run.names.resolve(head.file, node))?.kind === "definition";
  const [, module, name = ""] =
    node.kind === "construct" && !isOwn
      ? ["", "Js.Json", uncapitalize(node.path.name.text)]
      : (/^(Recodec|Js\.Json|JSON\.Encode)\.(\w+)$/.exec(path) ?? []);
  const entry = (module === "Recodec" ? runtime : encoders).get(name);
  const applies =
    module === "Recodec" && entry?.role !== "items" ? isCodec : direction === "encode";
  return entry && applies ? { ...entry, direction, name } : undefined;
}

/** Whether a full name is of the runtime's, and only makes a codec or a part of one. */
export function buildsCodec(path: string): boolean {
  return /^Recodec\.(?!(de|en)code|parse|read(?!er)|raw|explain|getOr|serialize|bridge|configure|fail|json[A-Z]|pathOf)/.test(
    path,
  );
}
