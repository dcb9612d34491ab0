// Modules of 180 lines, each with three small decoders among ordinary code. In each group of ten, a
// module decodes with the one before.

export interface GeneratedFile {
  readonly path: string;
  readonly text: string;
}

export const DECODERS_PER_FILE = 3;

const GROUP = 10;
const FILES_PER_FOLDER = 100;

export function denseTypeScript(count: number): GeneratedFile[] {
  const manifest = { name: "dense", type: "module", dependencies: { recodec: "file:recodec.tgz" } };
  return [
    jsonFile("package.json", manifest),
    jsonFile("tsconfig.json", { compilerOptions: { strict: true, module: "nodenext" } }),
    ...modules(count, (index) => `order${index}.ts`, typeScriptModule),
  ];
}

export function denseReScript(count: number): GeneratedFile[] {
  const dependencies = {
    "@glennsl/bs-json": "^5.0.4",
    recodec: "file:recodec.tgz",
    rescript: "^10.1.4",
  };
  return [
    jsonFile("package.json", { name: "dense", dependencies }),
    jsonFile("bsconfig.json", {
      name: "dense",
      sources: { dir: "src", subdirs: true },
      "bs-dependencies": ["@glennsl/bs-json"],
    }),
    ...modules(count, (index) => `Order${index}.res`, reScriptModule),
  ];
}

export function jsonFile(path: string, value: unknown): GeneratedFile {
  return { path, text: `${JSON.stringify(value, undefined, 2)}\n` };
}

function modules(
  count: number,
  nameOf: (index: number) => string,
  textOf: (index: number, before: number | undefined) => string,
): GeneratedFile[] {
  return Array.from({ length: count }, (_, index) => ({
    path: `src/part${Math.floor(index / FILES_PER_FOLDER)}/${nameOf(index)}`,
    text: textOf(index, index % GROUP === 0 ? undefined : index - 1),
  }));
}

function repeated(count: number, textOf: (step: number) => string): string {
  return Array.from({ length: count }, (_, step) => textOf(step)).join("\n");
}

function typeScriptModule(n: number, before: number | undefined): string {
  const other = before ?? n;
  const imports = `import { type Address${other}, decodeAddress${other} } from "./order${other}.js";\n\n`;
  const ordinary = (step: number): string => `/** The price of an order at tier ${step}. */
export function price${n}At${step}(order: Order${n}, rate: number): number {
  let total = ${step};
  for (const item of order.items) {
    if (item.count > ${step + 1}) {
      total += item.count * rate;
    } else {
      total += Math.max(item.sku.length, rate);
    }
  }
  return order.paid ? Math.round(total) : total;
}
`;
  return `${before === undefined ? "" : imports}export interface Address${n} {
  street: string;
  floor: number;
}

export interface Item${n} {
  sku: string;
  count: number;
}

export interface Order${n} {
  id: string;
  paid: boolean;
  address: Address${other};
  items: Item${n}[];
}

export function decodeAddress${n}(json: any): Address${n} {
  if (typeof json !== "object" || json === null) throw new Error("expected an address");
  if (typeof json.street !== "string") throw new Error("street must be a string");
  if (typeof json.floor !== "number") throw new Error("floor must be a number");
  return { street: json.street, floor: json.floor };
}

export function decodeItem${n}(json: any): Item${n} {
  if (typeof json !== "object" || json === null) throw new Error("expected an item");
  if (typeof json.sku !== "string") throw new Error("sku must be a string");
  if (typeof json.count !== "number") throw new Error("count must be a number");
  return { sku: json.sku, count: json.count };
}

export function decodeOrder${n}(json: any): Order${n} {
  if (typeof json !== "object" || json === null) throw new Error("expected an order");
  if (typeof json.id !== "string") throw new Error("id must be a string");
  if (typeof json.paid !== "boolean") throw new Error("paid must be a boolean");
  if (!Array.isArray(json.items)) throw new Error("items must be an array");
  return {
    id: json.id,
    paid: json.paid,
    address: decodeAddress${other}(json.address),
    items: json.items.map(decodeItem${n}),
  };
}

export function loadOrder${n}(text: string): Order${n} {
  return decodeOrder${n}(JSON.parse(text));
}

${repeated(10, ordinary)}`;
}

function reScriptModule(n: number, before: number | undefined): string {
  const other = before === undefined ? "" : `Order${before}.`;
  const ordinary = (step: number): string => `// The price of an order at tier ${step}.
let priceAt${step} = (order: order, rate) => {
  let total = order.items->Belt.Array.reduce(${step}, (sum, item) =>
    if item.count > ${step + 1} {
      sum + item.count * rate
    } else {
      sum + Js.Math.max_int(String.length(item.sku), rate)
    }
  )
  order.paid ? total : total + ${n}
}
`;
  return `type address = {
  street: string,
  floor: int,
}

type item = {
  sku: string,
  count: int,
}

type order = {
  id: string,
  paid: bool,
  address: ${other}address,
  items: array<item>,
}

let decodeAddress = json => {
  open Json.Decode
  {
    street: json |> field("street", string),
    floor: json |> field("floor", int),
  }
}

let decodeItem = json => {
  open Json.Decode
  {
    sku: json |> field("sku", string),
    count: json |> field("count", int),
  }
}

let decodeOrder = json => {
  open Json.Decode
  {
    id: json |> field("id", string),
    paid: json |> field("paid", bool),
    address: json |> field("address", ${other}decodeAddress),
    items: json |> field("items", array(decodeItem)),
  }
}

let loadOrder = text => {
  let json = Js.Json.parseExn(text)
  decodeOrder(json)
}

${repeated(11, ordinary)}`;
}
