import { mutated } from "../support/random.ts";
import { call, sample, usesLibrary, type Decoder } from "./decoder.ts";
import type { Authoring } from "./hand-written.ts";
import type { Layout } from "./layout.ts";
import type { Library } from "./libraries.ts";
import { indent, type Module, type Reference } from "./module.ts";

export interface Calling extends Authoring {
  readonly layout: Layout;
  readonly library: Library | undefined;
  /** The file for handlers that are not beside their calls. */
  readonly support: Module;
  /** Whether handlers look at a library's errors, which is often reason enough to leave its code. */
  readonly inspectsLibrary: boolean;
}

/** Prints an absent key and an undefined one differently, and keys in one order. */
export function show(value: string): string {
  return `console.dir(${value}, { depth: null, sorted: true })`;
}

/** Defines an async function that feeds good and bad values to a decoder, and prints what it sees. */
export function writeCaller(
  calling: Calling,
  module: Module,
  own: Reference,
  decoder: Decoder,
): void {
  const { random, support, layout } = calling;
  const good = () => sample(random, decoder);
  const bad = Array.from({ length: 4 }, () => mutated(random, good()));
  const inputs = JSON.stringify([good(), ...bad, random.pick([null, "text", [], {}])]);

  const setup: string[] = [];
  let callee: string;
  const route = random.pick(decoder.routes);
  if (
    route.source !== module &&
    /^(esm|mixed|typescript-esm)$/.test(layout.system) &&
    random.chance(6)
  ) {
    setup.push(`const loaded = await import("${route.source.specifierFor(module)}");`);
    callee = ["loaded", ...(route.source.syntax === "esm" ? [] : ["default"]), ...route.path].join(
      ".",
    );
  } else callee = calling.refer(module, decoder);
  const decode = (input = "json"): string => call(decoder, callee, input);
  const asCallback = decoder.style === "decoders" ? `${callee}.verify` : callee;
  const json = `json${module.typed("unknown")}`;

  const place = random.pick(setup.length > 0 ? places.slice(2) : places);
  const home = place === "another file" ? support : module;
  const { name, parameter, seen } = observer(calling, home, decoder);
  const rejected = `console.log("rejected"${seen && `, ${seen}`})`;
  const guarded = (...lines: string[]): string[] => [
    "try {",
    ...indent(lines),
    `} catch ${parameter && `(${parameter}) `}{`,
    `  ${rejected};`,
    "}",
  ];
  const define = (wanted: string, parameters: string, body: string[]): string => {
    const reference =
      home === module ? home.declare(wanted) : home.declareExport(home.fresh(wanted) + "Safely");
    home.defineFunction(reference, parameters, body);
    return module.use(reference);
  };
  const step = (): string[] => {
    switch (place) {
      case "around the call":
        return [
          `${show(`${define("tryRead", json, [...guarded(`return ${decode()};`), "return null;"])}(json)`)};`,
        ];
      case "further up":
        return guarded(
          `${show(`${define("fetchOne", json, [`return { item: ${decode()} };`])}(json)`)};`,
        );
      case "another file": {
        const body = guarded(`${show("action()")};`);
        return [
          `${define("attempt", `action${home.typed("() => unknown")}`, body)}(() => ${decode()});`,
        ];
      }
      case "in the loop":
        return guarded(`const value = ${decode()};`, `${show("value")};`);
      case "with JSON.parse":
        return guarded(`${show(decode("JSON.parse(JSON.stringify(json))"))};`);
      case "around map":
        return guarded(
          `${show(`[json].map(${decoder.style === "decoders" ? `(item) => ${decode("item")}` : callee})`)};`,
        );
      case "promise":
        return [
          "await Promise.resolve(json)",
          `  .then(${asCallback})`,
          `  .then((value) => ${show("value")})`,
          `  .catch((${parameter}) => ${rejected});`,
        ];
    }
  };
  const body = [
    `console.log("# ${decoder.style}, caught ${place}, reading ${name}");`,
    ...setup,
    `for (const json of ${inputs}) {`,
    ...indent(step()),
    "}",
  ];
  module.defineFunction(own, "", body, "async ");
}

/** The first two call the decoder from another function, where a dynamic import is out of scope. */
const places = [
  "around the call",
  "further up",
  "another file",
  "in the loop",
  "with JSON.parse",
  "around map",
  "promise",
] as const;

interface Observer {
  readonly name: string;
  /** The handler's parameter, and what it prints. Both are empty if it ignores the error. */
  readonly parameter: string;
  readonly seen: string;
}

function observer(calling: Calling, module: Module, decoder: Decoder): Observer {
  const { random, support } = calling;
  const isOpen = !usesLibrary(decoder) || calling.inspectsLibrary;
  if (!isOpen || random.chance(5)) return { name: "nothing", parameter: "", seen: "" };
  const any = module.typed("any");
  if (random.chance(6))
    return {
      name: "destructured fields",
      parameter: `{ name, status, path }${any}`,
      seen: "name, status, path",
    };

  const [name, read] = random.pick(Object.entries(readings(calling, decoder)));
  if (!random.chance(4)) return { name, parameter: `error${any}`, seen: read(module) };
  const home = random.pick([module, support]);
  const describe =
    home === module
      ? home.declare("describe")
      : home.declareExport(home.fresh("describe") + "Error");
  home.defineFunction(describe, `error${any}`, [`return [${read(home)}];`]);
  return {
    name: `${name} in a function`,
    parameter: `error${any}`,
    seen: `${module.use(describe)}(error)`,
  };
}

/** What a handler may print of `error`. The text of a library or of the engine is never among it. */
function readings(calling: Calling, decoder: Decoder): Record<string, (module: Module) => string> {
  const { errorClass, library, layout } = calling;
  const all: Record<string, (module: Module) => string> = {
    name: () => "error.name",
    class: () => "error instanceof Error, error instanceof TypeError",
    constructor: () => "error.constructor.name",
  };
  if (errorClass) {
    all["its own class"] = (module) =>
      `error instanceof ${module.use(errorClass)} ? [error.status, error.message] : "other"`;
  }
  if (!library || !usesLibrary(decoder))
    return { ...all, message: () => 'error.message.startsWith("bad ") && error.message' };
  all.typeof = () => "typeof error";
  if (library.name === "@glennsl/bs-json")
    all.DecodeError = (module) => `error.RE_EXN_ID === ${library.use(module, "DecodeError")}`;
  if (library.name === "tiny-decoders") {
    all.fields = () => "error.path, error.variant?.tag";
    // Its CommonJS build and its ES module each have their own class.
    if (layout.system !== "mixed")
      all.DecoderError = (module) => `error instanceof ${library.use(module, "DecoderError")}`;
  }
  return all;
}
