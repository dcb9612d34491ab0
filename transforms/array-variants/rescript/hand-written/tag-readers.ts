import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import type { Names } from "../../../../src/languages/rescript/names.ts";
import { leadsTo } from "../../../../src/languages/rescript/reachability.ts";
import { topLevelLets } from "../../../../src/languages/rescript/site.ts";
import { StandardCalls } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node } from "../../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../../src/languages/rescript/tree.ts";
import type { Project } from "../../../../src/project/project.ts";
import type { Tagged } from "./definitions.ts";

const opensArray =
  /^(Recodec\.(array|list)|Js\.Json\.(decodeArray|JSONArray|Array)|JSON\.(Decode\.array|(Classify\.)?Array)|Json\.Decode\.(array|list)|Js\.Array2?\.isArray)$/;
const readsString =
  /^(Recodec\.string|Js\.Json\.(decodeString|JSONString|String)|JSON\.(Decode\.string|(Classify\.)?String)|Json\.Decode\.string)$/;
const getsItem = /\bArray2?\.(get(Exn|Unsafe)?|unsafe_get)$/;

/** The project's definitions that read the first item of a JSON array as a string, and are no variants. */
export function tagReaders(project: Project, names: Names): Tagged[] {
  const files = project.search("rescript", /[([,]\s*0\s*[,)\]]|looseTuple/);
  return files
    .flatMap((file) => (file.editable ? topLevelLets(names, file) : []))
    .filter(({ file, binding }) => readsTag(new StandardCalls(names, file), binding))
    .map((site) => {
      const strings = findAll(site.binding, "string").map((it) => it.value);
      return { ...site, role: "reader", tags: new Set(strings) };
    });
}

function readsTag(standard: StandardCalls, code: Node): boolean {
  const { names, file } = standard;
  const isZero = (it: Expression): boolean => {
    const node = core(it);
    return node.kind === "constant" && node.text === "0";
  };
  const reaches = (root: Node, name: RegExp): boolean =>
    leadsTo(names, file, root, (at, it) => name.test(new StandardCalls(names, at).nameOf(it)));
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
