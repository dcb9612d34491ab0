import type * as t from "@babel/types";
import { returnedBy } from "../../languages/javascript/evaluation.ts";
import { type Script, scriptOf } from "../../languages/javascript/script.ts";
import { isFunction, rangeOf } from "../../languages/javascript/syntax.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is, modulePathOf } from "../../languages/rescript/tree.ts";
import { type Edit, type Range, splice } from "../../layout/edit.ts";
import type { SourceFile } from "../../project/project.ts";
import { EXPOSE } from "../protocol.ts";

/** A definition to expose to the child process, by its name with any module path. */
export interface Target {
  /** Which argument an assertion tests, if not the first. */
  readonly inputAt?: number | undefined;
  /** The key that it is exposed under: letters and digits, unique in the run. */
  readonly label: string;
  readonly name: string;
  /** `name` is an expression, to be evaluated at the end of the file. */
  readonly isExpression?: boolean;
  /** Inside the definition, where that is known. */
  readonly offset?: number;
  /** It is not in the text: a PPX defines it just after the type at `offset`. */
  readonly isDerived?: boolean | undefined;
  /** Which of the definitions that shadow each other under this name it is, from the last. */
  readonly shadowed?: number;
}

/** An assertion returns nothing, so it is also exposed as a function that returns its input. */
export function passingLabel(label: string): string {
  return `${label}Passing`;
}

export interface Exposed {
  readonly text: string;
  /** Where the definitions are, by label. */
  readonly offsets: ReadonlyMap<string, number>;
  /** In JavaScript, the expression that each variable among them was given. */
  readonly values?: ReadonlyMap<string, Range>;
}

/** Adds lines that expose definitions as the file loads, exported or not. Throws a `SyntaxFault`. */
export function expose(file: SourceFile, targets: readonly Target[]): Exposed {
  return file.language === "rescript" ? inReScript(file, targets) : inJavaScript(file, targets);
}

function inJavaScript(file: SourceFile, targets: readonly Target[]): Exposed {
  const script = scriptOf(file);
  const offsets = new Map<string, number>();
  const values = new Map<string, Range>();
  const edits: Edit[] = [];
  const lines = targets.map(({ label, name, inputAt = 0, isExpression }) => {
    if (isExpression) return `try { globalThis.${EXPOSE}("${label}", ${name}); } catch {}`;
    const [head = "", ...path] = name.split(".");
    const declared = script.lookup(script.program, head)?.identifier;
    if (declared?.start != null) offsets.set(label, declared.start);
    const owner = declared && path.length === 0 ? script.parent(declared) : undefined;
    if (owner?.type === "VariableDeclarator" && owner.init) values.set(label, rangeOf(owner.init));
    const exported = `module.exports${head === "default" ? "" : `[${JSON.stringify(head)}]`}`;
    const root = declared ? head : script.system === "commonjs" ? exported : "undefined";
    const anonymous = head === "default" && script.program.body.find(isDefaultExport);
    const value = [anonymous ? "__recodecDefault" : root, ...path].join("?.");
    const { start, declaration } = anonymous || {};
    if (start != null && declaration?.start != null && edits.length === 0) {
      edits.push({ start, end: declaration.start, text: "const __recodecDefault = " });
    }
    const line = `globalThis.${EXPOSE}("${label}", ${value});`;
    if (!declared || path.length > 0 || !returnsNothing(script, declared)) return line;
    return `${line}globalThis.${EXPOSE}("${passingLabel(label)}", (...all) => (${value}(...all), all[${inputAt}]));`;
  });
  if (edits.length > 0) lines.push("export default __recodecDefault;");
  return { text: `${splice(file.text, edits)}\n;${lines.join("\n")}\n`, offsets, values };
}

function returnsNothing(script: Script, name: t.Node): boolean {
  const owner = script.parent(name);
  const fn = owner?.type === "VariableDeclarator" ? owner.init : owner;
  if (!fn || !isFunction(fn) || fn.async || fn.generator) return false;
  return returnedBy(fn).every((it) => it === undefined);
}

function isDefaultExport(node: t.Node): node is t.ExportDefaultDeclaration {
  return node.type === "ExportDefaultDeclaration";
}

/** A line follows each definition, so that no interface or later definition can hide it. */
function inReScript(file: SourceFile, targets: readonly Target[]): Exposed {
  const items = findAll(parseReScript(file), "let", "types").filter(isTopLevel);
  const offsets = new Map<string, number>();
  const edits = targets.flatMap((target): Edit[] => {
    const { label, name, offset, isDerived, shadowed = 0 } = target;
    const exposing = (value: string, at: number): Edit => {
      const text = [
        `\n@val external recodecVerify: (string, 'a) => unit = "${EXPOSE}"`,
        `let () = recodecVerify("${label}", ${value})\n`,
      ].join("\n");
      return { start: at, end: at, text };
    };
    if (target.isExpression)
      return [exposing(`@warning("-3") (it => ${name}(it))`, file.text.length)];
    const local = name.slice(name.lastIndexOf(".") + 1);
    const named = items.filter((item) => namesOf(item).includes(name));
    const around = (item: Node): boolean =>
      offset !== undefined && item.start <= offset && offset < item.end;
    const item =
      (isDerived ? items : named).find(around) ?? named.at(-1 - shadowed) ?? named.at(-1);
    if (item === undefined) return [];
    offsets.set(label, item.start);
    return [exposing(identifier(local), item.end)];
  });
  return { text: splice(file.text, edits), offsets };
}

function isTopLevel(item: Node): boolean {
  return ancestorsOf(item).every((above) =>
    is(above, "file", "structure", "modules", "moduleBinding", "moduleConstraint", "include"),
  );
}

function namesOf(item: Node): string[] {
  if (item.kind !== "let") return [];
  return item.bindings
    .flatMap(({ pattern }) => findAll(pattern, "variablePattern"))
    .map(({ name }) => [...modulePathOf(item), name.text].join("."));
}
