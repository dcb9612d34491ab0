import { posix } from "node:path";
import type { Origin } from "../../../src/languages/javascript/modules/origins.ts";
import type { Resolver } from "../../../src/languages/javascript/modules/resolver.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { Project } from "../../../src/project/project.ts";
import { isBuiltin, libraryFunction, type LibraryFunction } from "../functions.ts";
import { families, packageNames, type Family } from "../releases.ts";

const specifierOfLibrary = /["'`]([^"'`\s]*(?:[Dd]ecco|[Ss]pice)[^"'`\s]*)["'`]/g;

const fileName = /^(decco|spice)(_codecs)?(?:\.bs|\.res)?(?:\.[cm]?js)?$/i;

/** Knows the runtime of decco or spice when it sees it: in its package, or copied into the project. */
export class Library {
  readonly #project: Project;
  readonly #resolver: Resolver;

  constructor(project: Project, resolver: Resolver) {
    this.#project = project;
    this.#resolver = resolver;
  }

  /** The library that a file of the project is a copy of. */
  vendored(path: string): Family | undefined {
    const [, name, codecs] = fileName.exec(posix.basename(path)) ?? [];
    const family = families.find((it) => it === name?.toLowerCase());
    const signature = codecs ? /function falseableDecode\b/ : /function resultFromJson\b/;
    return family && signature.test(this.#project.read(path) ?? "") ? family : undefined;
  }

  imported(from: string, specifier: string): Family | undefined {
    const isIn = (name: string): boolean =>
      `${specifier}/`.startsWith(`${name}/`) || specifier.includes(`node_modules/${name}/`);
    const family = families.find((it) => packageNames[it].some(isIn));
    const path = family ? undefined : this.#resolver.resolve(from, specifier);
    return path === undefined ? family : this.vendored(path);
  }

  /** The libraries that a file imports. */
  familiesIn({ path, text }: { path: string; text: string }): Family[] {
    const specifiers = [...text.matchAll(specifierOfLibrary)].map((match) => match[1] ?? "");
    const found = specifiers.flatMap((it) => (it.includes("/") && this.imported(path, it)) || []);
    return [...new Set(found)];
  }

  /** The part of a library that an origin is, as in `Codecs.int.0`. The module itself is `""`. */
  memberAt(script: Script, origin: Origin | undefined): string | undefined {
    if (origin?.kind !== "external") return undefined;
    const from = (origin.route.at(-1)?.export.script ?? script).file.path;
    if (!this.imported(from, origin.specifier)) return undefined;
    const inCodecs = /_codecs/i.test(posix.basename(origin.specifier)) ? ["Codecs"] : [];
    const path = origin.members.filter((it, index) => index > 0 || it !== "default");
    return [...inCodecs, ...path.map((it) => it.replace(/^\$\$/, ""))].join(".");
  }
}

/** The coder of a built-in codec that a member is. In `Codecs`, each is an `[encoder, decoder]`. */
export function functionAt(member: string | undefined): LibraryFunction | undefined {
  const [, builtin = "", coder] = /^Codecs\.(\w+)\.([01])$/.exec(member ?? "") ?? [];
  if (isBuiltin(builtin)) return { builtin, direction: coder === "0" ? "encode" : "decode" };
  return libraryFunction(member?.replace(/^Codecs\./, "") ?? "");
}
