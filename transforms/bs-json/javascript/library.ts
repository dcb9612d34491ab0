import { posix } from "node:path";
import type {
  LegacyUsers,
  ModuleMember,
  ModuleTable,
} from "../../../src/languages/javascript/modules/legacy-modules.ts";
import { throwingAdapter, type Adapter } from "../../../src/plan/javascript/definition.ts";

export type LibraryModule = "Json" | "Decode" | "Encode";
export type LibraryMember = ModuleMember<LibraryModule>;
export type BsJsonUsers = LegacyUsers<LibraryModule>;

const fileName = /^[Jj]son(?:_(de|en)code)?(?:-\w+)?(?:\.bs|\.res)?(?:\.[cm]?js)?$/;

/** What the text of each module has in every release, and no other library's has. */
const signatures: Readonly<Record<LibraryModule, readonly RegExp[]>> = {
  Json: [/\bParseError\b/, /\bparseOrRaise\b/, /\.ParseError"/],
  Decode: [/\.DecodeError"/, /Expected field '/, /\bandThen\b/],
  Encode: [/\bobject_\b/, /\bwithDefault\b/, /\bnullable\b/, /\bpair\b/],
};

/** A handler that knows the exception by its name, and so imports nothing. */
export const exceptionByName =
  /RE_EXN_ID[^\n]*["'`/][\w.\\-]*(Decode|Parse)Error|["'`/][\w.\\^-]*(Decode|Parse)Error[^\n]*\.RE_EXN_ID/;

export const modules: ModuleTable<LibraryModule> = {
  specifier:
    /bs-json|\/[Jj]son(?:_decode|_encode|-\w+\.bs|(?:\.bs|\.res)?(?:\.[cm]?js)?(?![\w./-]))/,
  trace: exceptionByName,
  installed(specifier) {
    if (/(^|\/)bs-json$/.test(specifier)) return "Json";
    return /(^|\/)bs-json\//.test(specifier) ? moduleNamed(specifier) : undefined;
  },
  copied(path, read) {
    const module = moduleNamed(path);
    const text = module && read();
    // Only bs-json spells its other two modules so.
    if (!module || text === undefined) return /(^|\/)Json_/.test(path) ? module : undefined;
    return signatures[module].every((it) => it.test(text)) ? module : undefined;
  },
  canonical(module, path) {
    const [first, ...rest] = path;
    return module === "Json" && (first === "Decode" || first === "Encode")
      ? [first, rest]
      : [module, path];
  },
};

/** Its decoders throw a DecodeError, which the runtime knows, and let every other exception pass. */
export const adapter: Adapter = throwingAdapter("fromThrowing");

function moduleNamed(path: string): LibraryModule | undefined {
  const match = fileName.exec(posix.basename(path));
  if (match === null) return undefined;
  return match[1] === "de" ? "Decode" : match[1] === "en" ? "Encode" : "Json";
}
