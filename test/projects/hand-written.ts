import type { Random } from "../support/random.ts";
import { call, type Decoder, type Field, type Primitive } from "./decoder.ts";
import { indent, type Module, type Reference } from "./module.ts";

/** What the decoders of one project share. */
export interface Authoring {
  readonly random: Random;
  /** The project's own error class, if it has one. */
  readonly errorClass: Reference | undefined;
  /** The file for helpers. Without one, each file has its own. */
  readonly helpers: Module | undefined;
  /** The expression for a decoder in a file. */
  refer(module: Module, decoder: Decoder): string;
}

const defined = new WeakMap<Module, Map<string, Reference>>();

export function defineErrorClass(module: Module): Reference {
  const reference = module.declareExport("InvalidData");
  const body = [
    ...(module.isTypeScript ? ["status: number;"] : []),
    `constructor(message${module.typed("string")}) {`,
    ...indent(["super(message);", 'this.name = "InvalidData";', "this.status = 422;"]),
    "}",
  ];
  module.defineClass(reference, `extends Error {\n${indent(body).join("\n")}\n}`);
  return reference;
}

/** A function of `typeof` tests and throws, written out or through helpers. */
export function writeGuard(authoring: Authoring, decoder: Decoder): void {
  const { random } = authoring;
  const { module, fields, noun } = decoder;
  const fail = thrower(authoring, module);
  const hasHelpers = random.chance(2);
  const body: string[] = [];
  if (!random.chance(4)) {
    const test = hasHelpers
      ? `!${helper(authoring, module, "object")}(json)`
      : 'typeof json !== "object" || json === null';
    body.push(`if (${test}) ${fail(`"bad ${noun}"`)}`);
  }
  const isDestructured = !hasHelpers && random.chance(4);
  if (isDestructured) {
    if (module.isTypeScript && random.chance(2)) body.push("// @ts-ignore");
    body.push(`const { ${fields.map(({ key }) => key).join(", ")} } = json;`);
  }
  const members = fields.map((field) => {
    const { key, type, isList, isOptional } = field;
    const place = isDestructured ? key : `json.${key}`;
    const check = (test: string): void => {
      if (random.chance(10)) body.push("// eslint-disable-next-line curly");
      body.push(
        `if (${isOptional ? `${place} !== undefined && ` : ""}${test}) ${fail(`"bad ${key}"`)}`,
      );
    };
    if (typeof type === "string" && !isList && !hasHelpers) {
      check(`typeof ${place} !== "${type}"`);
      return isDestructured ? key : `${key}: ${place}`;
    }
    const read = (input: string): string =>
      typeof type === "string"
        ? `${helper(authoring, module, type)}(${input}, "${key}")`
        : call(type, authoring.refer(module, type), input);
    if (isList) check(`!Array.isArray(${place})`);
    const value = isList
      ? `${place}.map((item${module.typed("unknown")}) => ${read("item")})`
      : read(place);
    return `${key}: ${isOptional ? `${place} === undefined ? undefined : ` : ""}${value}`;
  });
  body.push("return {", ...indent(members.map((member) => `${member},`)), "};");
  module.defineFunction(decoder.own, `json${module.typed("any")}`, body);
}

/** A reader of `["Empty"]` and `["Full", ...items]`, and at times its writer. */
export function writeVariant(authoring: Authoring, decoder: Decoder): void {
  const { random } = authoring;
  const { module, fields, noun } = decoder;
  const fail = thrower(authoring, module)(`"bad ${noun}"`);
  const item = ({ key, type }: Field, index: number): string => {
    const place = `json[${index + 1}]`;
    return `${key}: ${typeof type === "string" ? place : call(type, authoring.refer(module, type), place)}`;
  };
  const wrong = fields.flatMap(({ type }, index) =>
    typeof type === "string" ? [`typeof json[${index + 1}] !== "${type}"`] : [],
  );
  const full = [
    ...(wrong.length > 0 ? [`if (${wrong.join(" || ")}) ${fail}`] : []),
    `return { kind: "full", ${fields.map(item).join(", ")} };`,
  ];
  const empty = 'return { kind: "empty" };';
  const cases = [
    'case "Empty":',
    `  ${empty}`,
    'case "Full":',
    ...indent(full),
    "default:",
    `  ${fail}`,
  ];
  const dispatch = random.chance(2)
    ? ["switch (json[0]) {", ...indent(cases), "}"]
    : [
        `if (json[0] === "Empty") ${empty}`,
        'if (json[0] === "Full") {',
        ...indent(full),
        "}",
        fail,
      ];
  const body = [`if (!Array.isArray(json)) ${fail}`, ...dispatch];
  module.defineFunction(decoder.own, `json${module.typed("unknown")}`, body);

  if (fields.some(({ type }) => typeof type !== "string") || random.chance(2)) return;
  const writer = module.declare(`encode${noun}`);
  const items = fields.map(({ key }) => `value.${key}`).join(", ");
  module.defineFunction(writer, `value${module.typed("any")}`, [
    `return value.kind === "full" ? ["Full", ${items}] : ["Empty"];`,
  ]);
  module.add(`console.log(JSON.stringify(${writer.local}({ kind: "empty" })));`);
}

function thrower({ random, errorClass }: Authoring, module: Module): (message: string) => string {
  const name = errorClass ? module.use(errorClass) : random.pick(["Error", "Error", "TypeError"]);
  return (message) => `throw new ${name}(${message});`;
}

/** The expression for the helper that checks a type, which is defined on first use. */
function helper(authoring: Authoring, user: Module, type: Primitive | "object"): string {
  const module = authoring.helpers ?? user;
  const known = defined.get(module) ?? new Map<string, Reference>();
  defined.set(module, known);
  if (!known.has(type)) {
    const name = { object: "isObject", string: "text", number: "amountOf", boolean: "flag" }[type];
    const reference = module === user ? module.declare(name) : module.declareExport(name);
    const value = `value${module.typed("unknown")}`;
    known.set(type, reference);
    if (type === "object") {
      module.defineFunction(reference, value, [
        'return typeof value === "object" && value !== null;',
      ]);
    } else {
      module.defineFunction(reference, `${value}, label${module.typed("string")}`, [
        `if (typeof value !== "${type}") ${thrower(authoring, module)("`bad ${label}`")}`,
        "return value;",
      ]);
    }
  }
  return user.use(known.get(type)!);
}
