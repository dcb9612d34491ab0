import type { Container } from "./type-names.ts";

/** By the type that each stands for when the config says nothing. The JSON is that of serde. */
const SCALARS = {
  bool: "Bool",
  int: "TinyInt Tinyint SmallInt Smallint Int2 SmallSerial Integer Int4 Serial",
  safeInt: "BigInt Bigint Int8 BigSerial Oid",
  float: "Float Float4 Double Float8",
  // Decimals and times stay text: a number would lose digits, and a Date microseconds.
  string:
    "Text VarChar Varchar Char Bpchar Citext Tinytext Mediumtext Longtext Uuid Numeric Decimal " +
    "Date Time Timestamp Timestamptz TimestamptzSqlite Datetime Inet Cidr MacAddr Macaddr " +
    "MacAddr8 Macaddr8",
  // After the first two, these have no JSON form that all servers share.
  json:
    "Json Jsonb Interval Money Range Int4range Int8range Numrange Daterange Tsrange Tstzrange " +
    "Multirange Int4multirange Int8multirange Nummultirange Datemultirange Tsmultirange Tstzmultirange",
};

export const defaultBase: ReadonlyMap<string, string> = new Map(
  Object.entries(SCALARS).flatMap(([type, names]) => names.split(" ").map((name) => [name, type])),
);

export const defaultNested: ReadonlyMap<string, Container> = new Map([
  ["Nullable", "option"],
  ["Array", "array"],
]);

/** An array of bytes. */
export const binary: ReadonlySet<string> = new Set(
  "Binary Bytea Blob Tinyblob Mediumblob Longblob Varbinary Bit".split(" "),
);
