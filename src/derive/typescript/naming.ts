import { literal, memberAccess, propertyKey } from "../../languages/javascript/compose.ts";
import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { isInert } from "../../languages/javascript/evaluation.ts";
import { exportsOf } from "../../languages/javascript/modules/exports.ts";
import { importsIn } from "../../languages/javascript/modules/imports.ts";
import { isDeclaration } from "../../languages/javascript/parse.ts";
import type { Script } from "../../languages/javascript/script.ts";
import type { Code } from "../../model/code.ts";
import { uncapitalize } from "../../model/naming.ts";
import { relativeSpecifier } from "../../project/root.ts";
import type { Evaluator } from "./evaluate.ts";
import { type Declaration } from "./scope.ts";
import type { ObjectShape, Shape } from "./shape.ts";

/** How the top level of one file can name types and enums, wherever they are declared. */
export class TypeNames {
  readonly #buffer: EditBuffer;
  readonly #evaluator: Evaluator;

  constructor(buffer: EditBuffer, evaluator: Evaluator) {
    this.#buffer = buffer;
    this.#evaluator = evaluator;
  }

  /**
   * With `anywhere`, a type that the file does not import is named through `import("...")`, and one that
   * has no name is spelled out.
   */
  typeText(shape: Shape, anywhere: boolean): string | undefined {
    const all = (shapes: readonly Shape[], separator: string): string | undefined => {
      const texts = shapes.map((it) => this.typeText(it, anywhere));
      return texts.includes(undefined) ? undefined : texts.join(separator);
    };
    switch (shape.kind) {
      case "named": {
        const [name, args] = [this.#typeName(shape.declaration, anywhere), all(shape.args, ", ")];
        return name === undefined || args === undefined ? undefined : name + (args && `<${args}>`);
      }
      case "array": {
        const item = this.typeText(shape.item, anywhere);
        return item && (shape.item.kind === "union" ? `(${item})[]` : `${item}[]`);
      }
      case "union":
        return shape.items.length === 0 ? "never" : all(shape.items, " | ");
      case "literal":
        return shape.member ? undefined : literal(this.#buffer.style, shape.value);
      case "tuple": {
        const items = anywhere ? all(shape.items, ", ") : undefined;
        return items === undefined ? undefined : `[${items}]`;
      }
      case "object":
        return anywhere ? this.#objectText(shape) : undefined;
      case "opaque":
      case "impossible":
        return undefined;
      default:
        return shape.kind;
    }
  }

  /**
   * Names an enum's member. There is no way where that would load a module which does something,
   * as the compiler drops an import that serves only as a type.
   */
  enumMember(declaration: Declaration): ((name: string) => Code) | undefined {
    const { script, style } = this.#buffer;
    const member = (name: string): string => memberAccess(style, name);
    const isAmbient = declaration.nodes.some((it) => "declare" in it && it.declare);
    if (isAmbient || isDeclaration(declaration.script.file.path)) return undefined;
    const spelling = this.#evaluator.spelling(script, declaration);
    if (declaration.script === script)
      return spelling === undefined ? undefined : (name) => spelling + member(name);
    const exported = this.#exportedName(declaration);
    if (
      exported === undefined ||
      !(loadsWithoutEffects(declaration.script) || this.#loads(declaration.script))
    )
      return undefined;
    if (spelling === exported && this.#valueImports(declaration.script).includes(spelling)) {
      return (name) => spelling + member(name);
    }
    const namespace = `${uncapitalize(declaration.name)}Module`;
    const specifier = this.#specifier(declaration.script);
    return (name) => [
      { kind: "import", specifier, name: namespace },
      `.${exported}${member(name)}`,
    ];
  }

  #objectText({ properties, index }: ObjectShape): string | undefined {
    const members = [
      ...properties.map(({ name, optional, shape }) => ({
        key: propertyKey(this.#buffer.style, name) + (optional ? "?" : ""),
        shape,
      })),
      ...(index ? [{ key: "[key: string]", shape: index }] : []),
    ].map(({ key, shape }) => {
      const type = this.typeText(shape, true);
      return type && `${key}: ${type}`;
    });
    return members.includes(undefined) ? undefined : `{ ${members.join("; ")} }`;
  }

  #typeName(declaration: Declaration, anywhere: boolean): string | undefined {
    const { script, style } = this.#buffer;
    const spelling = this.#evaluator.spelling(script, declaration);
    if (spelling !== undefined || !anywhere || declaration.script === script) return spelling;
    const exported = this.#exportedName(declaration);
    return exported && `import(${literal(style, this.#specifier(declaration.script))}).${exported}`;
  }

  #exportedName(declaration: Declaration): string | undefined {
    const { script, name } = declaration;
    const candidates = [name, ...exportsOf(script).named.keys()];
    return candidates.find((it) => this.#evaluator.scope.exported(script, it) === declaration);
  }

  #importsOf(module: Script) {
    const { script } = this.#buffer;
    return script.program.body
      .filter((it) => it.type === "ImportDeclaration")
      .filter((it) => {
        const target = this.#evaluator.scope.module(script, it.source.value);
        return target.kind === "module" && target.script === module;
      });
  }

  #valueImports(module: Script): string[] {
    return this.#importsOf(module)
      .flatMap((it) => importsIn(this.#buffer.script, it, () => true))
      .flatMap(({ isType, local }) => (isType ? [] : local.name));
  }

  /** Whether the file already uses a value of the module. */
  #loads(module: Script): boolean {
    const { script } = this.#buffer;
    const names = this.#valueImports(module);
    return script.nodes.some((node) => {
      if (node.type !== "Identifier" || !names.includes(node.name)) return false;
      const isImport = script.binding(node)?.kind === "module";
      return isImport && !/^(TS|Import|Export)/.test(script.parent(node)?.type ?? "");
    });
  }

  #specifier(module: Script): string {
    const [existing] = this.#importsOf(module);
    if (existing) return existing.source.value;
    const { script } = this.#buffer;
    const path = relativeSpecifier(script.file.path, module.file.path);
    const endings = [...script.text.matchAll(/["']\.\.?\/[^"'\n]*?(\.[cm]?[jt]sx?)?["']/g)].map(
      (it) => it[1] ?? "",
    );
    if (endings.some((it) => it.includes("t")) && !isDeclaration(module.file.path)) return path;
    const bare = endings.length > 0 && endings.every((it) => it === "") && /\.[jt]sx?$/.test(path);
    return path.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, bare ? "" : ".$1js");
  }
}

/** Whether loading a module loads no other and runs nothing. */
function loadsWithoutEffects({ program }: Script): boolean {
  return program.body.every((it) => {
    if (it.type === "ImportDeclaration") return it.importKind === "type";
    if ("source" in it && it.source) return "exportKind" in it && it.exportKind === "type";
    return isInert(it);
  });
}
