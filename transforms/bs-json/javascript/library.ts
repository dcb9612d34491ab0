import { posix } from "node:path";
import type { Origin } from "../../../src/languages/javascript/modules/origins.ts";
import type { Resolver } from "../../../src/languages/javascript/modules/resolver.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { Project } from "../../../src/project/project.ts";

export type LibraryModule = "Json" | "Decode" | "Encode";

export interface LibraryMember {
  readonly module: LibraryModule;
  /** Undefined for the module itself. `$$int` is `int`. */
  readonly name: string | undefined;
}

const fileName = /^[Jj]son(?:_(de|en)code)?(?:-\w+)?(?:\.bs|\.res)?(?:\.[cm]?js)?$/;
const inPackage = /(^|\/)bs-json(\/|$)/;

/** What the text of each module has in every release, and no other library's has. */
const signatures: Readonly<Record<LibraryModule, readonly RegExp[]>> = {
  Json: [/\bParseError\b/, /\bparseOrRaise\b/, /\.ParseError"/],
  Decode: [/\.DecodeError"/, /Expected field '/, /\bandThen\b/],
  Encode: [/\bobject_\b/, /\bwithDefault\b/, /\bnullable\b/, /\bpair\b/],
};

/** Knows bs-json when it sees it: under any path, or copied into the project. */
export class Library {
  readonly #project: Project;
  readonly #resolver: Resolver;

  constructor(project: Project, resolver: Resolver) {
    this.#project = project;
    this.#resolver = resolver;
  }

  /** The module that a file of the project is a copy of. */
  vendored(path: string): LibraryModule | undefined {
    const module = moduleNamed(path);
    const text = module && this.#project.read(path);
    return text && signatures[module].every((it) => it.test(text)) ? module : undefined;
  }

  imported(from: string, specifier: string): LibraryModule | undefined {
    if (/(^|\/)bs-json$/.test(specifier)) return "Json";
    const module = moduleNamed(specifier);
    if (module === undefined || inPackage.test(specifier)) return module;
    const relative = specifier.startsWith(".") ? posix.join(posix.dirname(from), specifier) : "";
    const path = this.#resolver.resolve(from, specifier) ?? relative;
    if (path !== "" && this.#project.read(path) !== undefined) return this.vendored(path);
    // A copy that has not been built yet. Only bs-json spells these two modules so.
    return module === "Json" || !/\/Json_/.test(specifier) ? undefined : module;
  }

  /** The part of the library that an origin is, if any. */
  memberAt(script: Script, origin: Origin | undefined): LibraryMember | undefined {
    if (origin?.kind !== "external") return undefined;
    const from = (origin.route.at(-1)?.export.script ?? script).file.path;
    let module = origin.file ? this.vendored(origin.file) : this.imported(from, origin.specifier);
    if (module === undefined) return undefined;
    const path = origin.members.filter((it, index) => index > 0 || it !== "default");
    const [first] = path;
    if (module === "Json" && (first === "Decode" || first === "Encode")) {
      module = first;
      path.shift();
    }
    return { module, name: path.length === 0 ? undefined : path.join(".").replace(/^\$\$/, "") };
  }
}

function moduleNamed(path: string): LibraryModule | undefined {
  const match = fileName.exec(posix.basename(path));
  if (match === null) return undefined;
  return match[1] === "de" ? "Decode" : match[1] === "en" ? "Encode" : "Json";
}
