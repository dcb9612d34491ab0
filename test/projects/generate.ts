import { createHash } from "node:crypto";
import { Random } from "../support/random.ts";
import { show, writeCaller, type Calling } from "./callers.ts";
import { call, sample, type Decoder, type Field, type LibraryName } from "./decoder.ts";
import { defineErrorClass, writeGuard, writeVariant } from "./hand-written.ts";
import { Layout } from "./layout.ts";
import { Library } from "./libraries.ts";
import { indent, type Module, type Reference } from "./module.ts";
import { printerFor } from "./print.ts";
import { addAlias, writeBarrel } from "./routes.ts";

export interface GeneratedProject {
  readonly files: Readonly<Record<string, string>>;
  /** By file, the text that has to stay first in it. */
  readonly headers: Readonly<Record<string, string>>;
  /** Fields for package.json, which has the dependencies already. */
  readonly manifest: object;
  readonly library: Library | undefined;
  /** Node's arguments, for each way to run the project. */
  readonly commands: readonly (readonly string[])[];
  /** Whether `tsc` would turn its import declarations into calls of `require`. */
  readonly compilesToCommonJs: boolean;
}

/** A small program with legacy decoders, the same for the same seed. */
export function generate(seed: number): GeneratedProject {
  // Neighbouring seeds of `Random` start alike.
  const random = new Random(createHash("sha256").update(String(seed)).digest().readUInt32BE());
  const layout = new Layout(random);
  const library = chooseLibrary(random, layout);
  const calling: Calling = {
    random,
    layout,
    library,
    errorClass: random.chance(3) ? defineErrorClass(layout.add("src/errors")) : undefined,
    helpers: random.chance(3) ? layout.add("src/checks") : undefined,
    support: layout.add("src/support"),
    inspectsLibrary: random.chance(2),
    refer: (module, decoder) =>
      module.use(module === decoder.module ? decoder.own : random.pick(decoder.routes)),
  };
  const decoders = declareDecoders(calling);
  // A barrel that its own members import is a cycle, which only live bindings survive.
  const barrelsFirst = layout.hasCycles && layout.system.endsWith("esm") && random.chance(2);
  if (barrelsFirst) addBarrels(calling, decoders);
  for (const decoder of decoders) define(calling, decoder);
  if (layout.system !== "script") {
    if (!barrelsFirst) addBarrels(calling, decoders);
    if (random.chance(6)) addTwin(calling, random.pick(decoders));
  }
  const commands = [[writeMain(calling, decoders).path.replace(/\.ts$/, ".js")]];
  if ("#model" in layout.imports) commands.push(["--conditions=browser", ...commands[0]!]);
  const command = random.chance(6) ? layout.addCommand("bin/report") : undefined;
  if (command) {
    const run = command.declare("run");
    writeCaller(calling, command, run, random.pick(decoders));
    command.add(`${run.local}();`);
    commands.push([command.path]);
  }

  const print = printerFor(random);
  const printed = layout.modules
    .filter((module) => !module.isEmpty)
    .map((module) => ({ path: module.path, ...print(module) }));
  const isVerbatim = layout.system === "import-equals" && random.chance(2);
  const compilerOptions = {
    module: layout.type === "module" || isVerbatim ? "nodenext" : "commonjs",
    ...(isVerbatim && { verbatimModuleSyntax: true }),
  };
  return {
    files: {
      ...Object.fromEntries(printed.map(({ path, text }) => [path, text])),
      ...(layout.isTypeScript && { "tsconfig.json": JSON.stringify({ compilerOptions }) }),
    },
    headers: Object.fromEntries(printed.map(({ path, header }) => [path, header])),
    manifest: { type: layout.type, ...("#model" in layout.imports && { imports: layout.imports }) },
    library,
    commands,
    compilesToCommonJs: layout.type !== "module" && !isVerbatim,
  };
}

function chooseLibrary(random: Random, layout: Layout): Library | undefined {
  if (layout.system === "script" || random.below(5) < 2) return undefined;
  const names: LibraryName[] = ["tiny-decoders", "decoders", "typescript-json-decoder"];
  if (!layout.isTypeScript) names.push("@glennsl/bs-json");
  return new Library(random.pick(names), layout);
}

/** Few nouns under several names each, so that the names of their successors may meet. */
function declareDecoders({ random, layout, library }: Calling): Decoder[] {
  const nouns = random.some(["User", "Order", "Shape", "Ticket"], 3);
  const names = nouns.flatMap((noun) =>
    ["parse@", "decode@", "read@", "to@", "#FromJson", "#Decoder"].map((pattern) => ({
      noun,
      name: pattern.replace("@", noun).replace("#", noun.toLowerCase()),
    })),
  );
  const decoders: Decoder[] = [];
  for (const stem of ["accounts", "billing", "catalogue"].slice(random.below(3))) {
    const module = layout.add(`src/model/${stem}`);
    const usesLibrary = library !== undefined && (decoders.length === 0 || !random.chance(4));
    for (let left = 1 + random.below(2); left > 0; left--) {
      const { noun, name } = names.splice(random.below(names.length), 1)[0]!;
      const style = usesLibrary ? library.name : random.chance(4) ? "variant" : "guard";
      const own = module.declareExport(name);
      const fields = chooseFields(random, decoders, style === "variant");
      decoders.push({ noun, style, module, own, routes: [own], fields });
    }
    if (random.chance(8)) addBystander(random, module, random.pick(nouns));
  }
  const [first, last] = [decoders[0]!, decoders.at(-1)!];
  if (layout.hasCycles && first.style !== "variant" && first.module.syntax === last.module.syntax) {
    first.fields.push({ key: "parent", type: last, isList: false, isOptional: true });
    if (first !== last)
      last.fields.push({ key: "root", type: first, isList: false, isOptional: false });
  }
  return decoders;
}

function chooseFields(random: Random, earlier: readonly Decoder[], isVariant: boolean): Field[] {
  const primitives = {
    id: "number",
    title: "string",
    active: "boolean",
    full_name: "string",
  } as const;
  const types: [string, Field["type"]][] = random.some(Object.entries(primitives), 3);
  if (earlier.length > 0 && !random.chance(3)) types.push(["owner", random.pick(earlier)]);
  return types.map(([key, type], index) => ({
    key,
    type,
    isList: !isVariant && index > 0 && random.chance(4),
    isOptional: !isVariant && index > 0 && random.chance(4),
  }));
}

/** A constant with a name that a migration would like to use. */
function addBystander(random: Random, module: Module, noun: string): void {
  const constant = module.declare(random.pick(["C", "result", `${noun.toLowerCase()}Codec`]));
  module.defineConstant(constant, '"bystander"');
  module.add(`console.log(${constant.local});`);
}

function define(calling: Calling, decoder: Decoder): void {
  const { random, library, layout } = calling;
  if (decoder.style === "guard") writeGuard(calling, decoder);
  else if (decoder.style === "variant") writeVariant(calling, decoder);
  else library!.write(calling, decoder);

  if (layout.hasCycles || !random.chance(4)) return;
  const input = JSON.stringify(sample(random, decoder));
  const shown = (value: string): string => show(call(decoder, decoder.own.local, value));
  decoder.module.add(
    random.pick([
      `${shown(input)};`,
      `(() => ${shown(input)})();`,
      `[${input}].forEach((json) => ${shown("json")});`,
    ]),
  );
}

function addBarrels({ random, layout }: Calling, decoders: readonly Decoder[]): void {
  for (const stem of ["src/model/index", "src/api"].slice(0, random.pick([0, 0, 1, 1, 2])))
    writeBarrel(random, layout.add(stem), decoders);
}

/** Another file with the decoder's export: a decoder too, or a function that checks nothing. */
function addTwin(calling: Calling, decoder: Decoder): void {
  const { random, layout } = calling;
  const [name] = decoder.own.path;
  if (name === undefined || name === "default" || decoder.style === "decoders") return;
  const module = layout.add("src/model/fallback", decoder.module.syntax);
  const own = module.declareExport(name, true);
  const fields = decoder.fields.filter(({ type }) => typeof type === "string");
  if (random.chance(2))
    module.defineFunction(own, `json${module.typed("unknown")}`, ["return json;"]);
  else writeGuard({ ...calling, helpers: undefined }, { ...decoder, module, own, fields });
  addAlias(random, layout, decoder, own);
}

function writeMain(calling: Calling, decoders: readonly Decoder[]): Module {
  const { random, layout } = calling;
  const elsewhere: Reference[] = [];
  const here: Decoder[] = [];
  const chosen = [decoders.at(-1)!, ...decoders.slice(0, -1).filter(() => !random.chance(4))];
  for (const [index, decoder] of [...chosen, random.pick(decoders)].entries()) {
    if (random.chance(3)) here.push(decoder);
    else {
      const module = layout.add(`src/job${index}`);
      elsewhere.push(module.declareExport(`runJob${index}`));
      writeCaller(calling, module, elsewhere.at(-1)!, decoder);
    }
  }
  const main = layout.add("main");
  const runs = here.map((decoder) => {
    const own = main.declare("run");
    writeCaller(calling, main, own, decoder);
    return own;
  });
  const steps = [...runs, ...elsewhere].map((run) => `await ${main.use(run)}();`);
  if (layout.system !== "script")
    steps.unshift(...touchModuleObject(random, main, random.pick(decoders)));
  main.add(`(async () => {\n${indent(steps).join("\n")}\n})();`);
  return main;
}

/** At times, statements that list the exports of a decoder's file, or put a spy in its place. */
function touchModuleObject(random: Random, main: Module, decoder: Decoder): string[] {
  const { module, own, style } = decoder;
  if (random.chance(10))
    return [
      'console.log("# the keys of a module");',
      `console.log(Object.keys(${main.whole(module)}).sort());`,
    ];
  const isReplaceable = module.syntax !== "esm" && own.path.length > 0 && style !== "decoders";
  if (!isReplaceable || !random.chance(5)) return [];
  const place = `${main.whole(module)}.${own.path[0]}`;
  return [
    `const original = ${place};`,
    `${place} = (json${main.typed("unknown")}) => {`,
    ...indent(['console.log("spied");', "return original(json);"]),
    "};",
  ];
}
