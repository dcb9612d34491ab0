import { configOf } from "../../../src/languages/rescript/config.ts";
import type { LibraryTraces } from "../../../src/languages/rescript/conversion.ts";
import { moduleNameOf, type NamesOptions } from "../../../src/languages/rescript/names.ts";
import { packagesOf } from "../../../src/languages/rescript/names/packages.ts";
import { packagesAround, rangeIn } from "../../../src/project/packages.ts";
import type { Project } from "../../../src/project/project.ts";
import { decoders, encoders, packageNames } from "../combinators.ts";
import { packageAskedFor, releaseOf, type Release } from "../versions.ts";

export const decodeError = "Json.Decode.DecodeError";
export const parseError = "Json.ParseError";

/** How ReScript, Reason or OCaml code shows that it uses the library. `Js.Json` is another module. */
export const traces =
  /(?<!\bJs\.)\bJson(\.(Decode|Encode|parse|parseOrRaise|stringify|ParseError)\b|\.[({]|_decode\b|_encode\b)|\b(open!?|include|=)\s*Json\b(?!\.)/;

const functions = [...decoders, ...encoders];

export const inText: LibraryTraces = {
  name: "bs-json",
  traces,
  members: [...functions.map(([name]) => name), "object_", "DecodeError", "parseOrRaise"],
  combinators: functions.flatMap(([name, { operands }]) => (operands ? [name] : [])),
};

const lookalike = "@glennsl/rescript-json-combinators";

/** bs-json as one project has it: installed, or copied into its sources. */
export class Installation {
  readonly #project: Project;
  /** The implementation and interface files of a copy. */
  readonly copies: ReadonlySet<string>;
  readonly options: NamesOptions;

  constructor(project: Project) {
    this.#project = project;
    const units = packagesOf(project).flatMap(({ units: all }) => {
      const text = project.read(all.get("Json_decode")?.implementation ?? "") ?? "";
      const isCopy = /^exception DecodeError\b/m.test(text);
      return isCopy
        ? ["Json", "Json_decode", "Json_encode"].flatMap((it) => all.get(it) ?? [])
        : [];
    });
    const paths = units.flatMap((unit) => [unit.implementation, unit.signature]);
    this.copies = new Set(paths.filter((path) => path !== undefined));

    // A copy may have grown. What it adds must be known as its own, to be reported and not lost.
    const added = (module: string): string[] =>
      [...this.copies]
        .filter((path) => moduleNameOf(path) === module)
        .flatMap((path) => [
          ...(project.read(path) ?? "").matchAll(/^(?:let(?: rec)?|external) (\w+)/gm),
        ])
        .flatMap((match) => match[1] ?? []);
    this.options = {
      copies: this.copies,
      aliases: { Json_decode: "Json.Decode", Json_encode: "Json.Encode" },
      libraries: {
        Json: {
          module: ["Decode", "Encode"],
          value: ["parse", "parseOrRaise", "stringify", ...added("Json")],
          variant: ["ParseError"],
        },
        "Json.Decode": {
          value: [...decoders.keys(), ...added("Json_decode")],
          type: ["decoder"],
          variant: ["DecodeError"],
        },
        "Json.Encode": {
          value: [...encoders.keys(), "null", "object_", ...added("Json_encode")],
          type: ["encoder"],
        },
        JsonCombinators: { module: ["Json", "Json_Decode", "Json_Encode"] },
      },
    };
  }

  /** Whether `Json` can mean this library in a file. Other packages have a `Json.Decode` too. */
  reaches(path: string): boolean {
    if (this.copies.has(path)) return false;
    const project = this.#project;
    const config = configOf(project, path);
    if (config.path === undefined)
      return !packagesAround(project, path).some((it) => rangeIn(it, lookalike));
    const siblings = packagesOf(project)
      .map((it) => it.config)
      .filter((other) => config.dependencies.includes(other.name ?? ""));
    return [config, ...siblings].some(
      (it) =>
        it.dependencies.some((name) => packageNames.includes(name)) ||
        [...this.copies].some((copy) => configOf(project, copy) === it),
    );
  }

  encoderNamed(path: string, name: string): string {
    return name === "dict" && this.#releaseAt(path)?.hasJsonDict ? "jsonDict" : name;
  }

  /** Why the release that a file gets is not one whose behaviour is known, as a clause. */
  versionFault(path: string): string | undefined {
    return this.#releaseAt(path)?.fault;
  }

  /** Undefined for a copy, and for files that no manifest gives the library. */
  #releaseAt(path: string): Release | undefined {
    const project = this.#project;
    const { dependencies } = configOf(project, path);
    const name =
      packageNames.find((it) => dependencies.includes(it)) ??
      (this.copies.size === 0 ? packageAskedFor(project, path) : undefined);
    return name === undefined ? undefined : releaseOf(project, path, name);
  }
}

export function isLegacyPath(path: string | undefined): path is string {
  return path !== undefined && /^Json(\.|$)/.test(path);
}
