import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import type { Names } from "../../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../../src/languages/rescript/parse.ts";
import { StandardCalls } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node } from "../../../../src/languages/rescript/syntax.ts";
import { findAll, is } from "../../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../../src/project/project.ts";
import type { Named } from "../../findings.ts";

const opensArray =
  /^(Recodec\.(array|list)|Js\.Json\.(decodeArray|JSONArray|Array)|JSON\.(Decode\.array|(Classify\.)?Array)|Json\.Decode\.(array|list)|Js\.Array2?\.isArray)$/;
const readsString =
  /^(Recodec\.string|Js\.Json\.(decodeString|JSONString|String)|JSON\.(Decode\.string|(Classify\.)?String)|Json\.Decode\.string)$/;
const getsItem = /\bArray2?\.(get(Exn|Unsafe)?|unsafe_get)$/;

/** The project's definitions that read the first item of a JSON array as a string, and are no variants. */
export function tagReaders(project: Project, names: Names): Named[] {
  const files = project.search("rescript", /[([,]\s*0\s*[,)\]]|looseTuple/);
  return files.flatMap((file) => {
    const lets = file.editable ? findAll(parseReScript(file), "let") : [];
    return lets
      .filter((it) => is(it.parent, "file", "structure"))
      .flatMap((group) => {
        const standard = new StandardCalls(names, file);
        const binding = group.bindings.find((it) => readsTag(standard, it));
        return binding?.pattern.kind === "variablePattern"
          ? { file: file.path, offset: group.start, name: binding.pattern.name.text }
          : [];
      });
  });
}

function readsTag(standard: StandardCalls, code: Node): boolean {
  const { names, file } = standard;
  const isZero = (it: Expression): boolean => {
    const node = core(it);
    return node.kind === "constant" && node.text === "0";
  };
  const reaches = (root: Node, name: RegExp): boolean => mentions(names, file, root, name);
  return findAll(code, "call", "pipe", "indexAccess").some((node) => {
    const isOfJson = (): boolean => reaches(code, opensArray) && reaches(code, readsString);
    if (node.kind === "indexAccess") return isZero(node.index) && isOfJson();
    const { callee, args } = applicationOf(node);
    const name = standard.nameOf(callee);
    if (name === "Recodec.looseTuple") {
      const [first, other] = findAll(node, "identifier").filter(
        (it) => standard.nameOf(it) === "Recodec.arg",
      );
      return first?.parent !== undefined && !other && reaches(first.parent, readsString);
    }
    if (!args.some((it) => isZero(it.value))) return false;
    if (getsItem.test(name)) return isOfJson();
    return reaches(callee, opensArray) && reaches(node, readsString);
  });
}

/** Whether some code names something from outside the project, itself or through the project's functions. */
function mentions(
  names: Names,
  file: SourceFile,
  code: Node,
  name: RegExp,
  seen = new Set<Node>(),
): boolean {
  if (seen.has(code)) return false;
  seen.add(code);
  const standard = new StandardCalls(names, file);
  return findAll(code, "identifier", "constructPattern").some((it) => {
    const used = names.bindingOf(file, it);
    if (!used) return name.test(standard.nameOf(it));
    const { value } = used.binding;
    return value?.kind === "function" && mentions(names, used.file, value, name, seen);
  });
}
