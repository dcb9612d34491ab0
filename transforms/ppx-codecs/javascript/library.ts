import { posix } from "node:path";
import type {
  LegacyUsers,
  ModuleMember,
  ModuleTable,
} from "../../../src/languages/javascript/modules/legacy-modules.ts";
import { Code } from "../../../src/model/code.ts";
import type { Adapter } from "../../../src/plan/javascript/definition.ts";
import { isBuiltin, libraryFunction, type LibraryFunction } from "../functions.ts";
import { families, packageNames, type Family } from "../releases.ts";

/** Each library has its main module, and `Codecs` in a file of its own. */
export interface PpxModule {
  readonly family: Family;
  readonly isCodecs: boolean;
}

export type PpxUsers = LegacyUsers<PpxModule>;

const fileName = /^(decco|spice)(_codecs)?(?:\.bs|\.res)?(?:\.[cm]?js)?$/i;

export const modules: ModuleTable<PpxModule> = {
  specifier: /[Dd]ecco|[Ss]pice/,
  installed(specifier) {
    const isIn = (name: string): boolean =>
      `${specifier}/`.startsWith(`${name}/`) || specifier.includes(`node_modules/${name}/`);
    const family = specifier.includes("/") && families.find((it) => packageNames[it].some(isIn));
    return family ? { family, isCodecs: /_codecs/i.test(posix.basename(specifier)) } : undefined;
  },
  copied(path, read) {
    const [, name, codecs] = fileName.exec(posix.basename(path)) ?? [];
    const family = families.find((it) => it === name?.toLowerCase());
    const signature = codecs ? /function falseableDecode\b/ : /function resultFromJson\b/;
    return family && signature.test(read() ?? "") ? { family, isCodecs: !!codecs } : undefined;
  },
  canonical: (module, path) => [module, module.isCodecs ? ["Codecs", ...path] : path],
};

export function familiesIn(users: PpxUsers, file: { path: string; text: string }): Family[] {
  return [...new Set(users.modulesIn(file).map((it) => it.family))];
}

/** The coder of a built-in codec that a member is. In `Codecs`, each is an `[encoder, decoder]`. */
export function functionAt(
  member: ModuleMember<PpxModule> | undefined,
): LibraryFunction | undefined {
  const name = member?.name ?? "";
  const [, builtin = "", coder] = /^Codecs\.(\w+)\.([01])$/.exec(name) ?? [];
  if (isBuiltin(builtin)) return { builtin, direction: coder === "0" ? "encode" : "decode" };
  return libraryFunction(name.replace(/^Codecs\./, ""));
}

/** Their decoders give a ReScript `result`, whose tags are numbers before ReScript 11. */
export function adapterFor(numericTags: boolean): Adapter {
  const options = numericTags ? ["{ numericTags: true }"] : [];
  return {
    embed: (code, direction) => ({ kind: direction === "decode" ? "fromResult" : "writer", code }),
    run: (codec, input, direction) =>
      direction === "encode"
        ? Code.runtime("encode", [codec, input])
        : Code.runtime("decodeFlat", [codec, input, ...options]),
    contract: { failure: "result", keepsMessagesIn: "nowhere" },
  };
}
