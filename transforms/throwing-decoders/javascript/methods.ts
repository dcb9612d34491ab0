// A static method that decodes is a definition like a function, except that its name always stays.
import type * as t from "@babel/types";
import { mentions } from "../../../src/languages/javascript/mentions.ts";
import type { SourceContext } from "../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  isFunction,
  isMember,
  usesReceiver,
} from "../../../src/languages/javascript/syntax.ts";
import type { TopLevel } from "../../../src/languages/javascript/top-level.ts";
import { escaped } from "../../../src/languages/patterns.ts";
import type { Symbols } from "./symbols.ts";

export interface Method extends TopLevel {
  readonly value: t.ClassMethod;
}

/** The static methods of a file's classes whose bodies would mean the same outside them. `binding` is the class's. */
export function staticMethodsOf(symbols: Symbols, script: Script): Method[] {
  return script.program.body.flatMap((statement) => {
    const owner = "declaration" in statement ? statement.declaration : statement;
    const binding = owner?.type === "ClassDeclaration" ? script.binding(owner.id) : undefined;
    if (owner?.type !== "ClassDeclaration" || !binding?.constant || owner.decorators?.length)
      return [];
    const members = owner.body.body;
    return members.flatMap((value): Method[] => {
      if (
        value.type !== "ClassMethod" ||
        !value.static ||
        value.kind !== "method" ||
        value.computed
      )
        return [];
      const { key: id } = value;
      const isOverloaded = members.some(
        (it) =>
          it.type === "TSDeclareMethod" &&
          it.key.type === "Identifier" &&
          it.key.name === script.slice(id),
      );
      if (
        id.type !== "Identifier" ||
        isOverloaded ||
        value.decorators?.length ||
        value.async ||
        value.generator ||
        usesReceiver(value)
      )
        return [];
      return needsItsClass(symbols.at(script), value.body)
        ? []
        : [{ script, statement, id, binding, value }];
    });
  });
}

/**
 * Whether code names what only the class around it may: a private or protected member, such a
 * constructor, or the class itself while its static members are made.
 */
export function needsItsClass(at: SourceContext, code: t.Node): boolean {
  const { script } = at;
  const owner = script
    .ancestors(code)
    .find((it) => it.type === "ClassDeclaration" || it.type === "ClassExpression");
  if (owner?.type === "ClassDeclaration" && namesUnfinishedClass(script, owner, code)) return true;
  const hidden = owner && script.typescript ? hiddenMembersOf(at, owner) : [];
  return descendants(code).some(
    (it) =>
      it.type === "PrivateName" ||
      (it.type === "NewExpression" &&
        hidden.includes("constructor") &&
        !script.isGlobal(it.callee, script.slice(it.callee))) ||
      (isMember(it) && !it.computed && hidden.includes(script.slice(it.property))),
  );
}

/** Outside a class, its name is bound only once its static fields and blocks have run. */
function namesUnfinishedClass(script: Script, owner: t.ClassDeclaration, code: t.Node): boolean {
  const binding = script.binding(owner.id);
  const isClass = (it: t.Node): boolean =>
    !!binding && script.binding(it)?.identifier === binding.identifier;
  if (!descendants(code).some(isClass)) return false;
  const members = owner.body.body;
  const uses = members
    .flatMap((it): t.Node[] => {
      if (it.type === "StaticBlock") return [it];
      const value = "value" in it && it.static ? it.value : undefined;
      return value && !isFunction(value) ? [value] : [];
    })
    .flatMap((it) => descendants(it, (part) => !part.type.startsWith("TSTypeRef")))
    .filter((it) => isClass(it) || it.type === "ThisExpression" || it.type === "Super");
  if (uses.length === 0) return false;
  // `static ZERO = new Money(0)` runs no static method that the other members do not name.
  const home = members.find((it) => encloses(it, code));
  const name = home?.type === "ClassMethod" && home.static ? script.slice(home.key) : undefined;
  return (
    name === undefined ||
    members.some((it) => it !== home && mentions(script.slice(it), name)) ||
    !uses.every((it) => {
      const parent = script.parent(it);
      return parent?.type === "NewExpression" && parent.callee === it;
    })
  );
}

function hiddenMembersOf(at: SourceContext, owner: t.Class, depth = 0): string[] {
  const { script } = at;
  const own = owner.body.body
    .flatMap((it): t.Node[] => (it.type === "ClassMethod" ? [it, ...it.params] : [it]))
    .flatMap((it) => {
      if (!("accessibility" in it) || !it.accessibility || it.accessibility === "public") return [];
      const name = it.type === "TSParameterProperty" ? it.parameter : "key" in it ? it.key : it;
      return /^[\w$]+/.exec(script.slice(name))?.[0] ?? [];
    });
  const base = owner.superClass && depth < 8 ? at.origins.of(script, owner.superClass) : undefined;
  return base?.kind === "value" && base.node.type === "ClassDeclaration"
    ? [
        ...own,
        ...hiddenMembersOf({ script: base.script, origins: at.origins }, base.node, depth + 1),
      ]
    : own;
}

const replaced = new WeakMap<Symbols, Map<string, boolean>>();

/** Whether some file may put another function in the place of a method of this name, as a test's stub does. */
export function mayBeReplaced(symbols: Symbols, name: string): boolean {
  const known = replaced.get(symbols) ?? new Map<string, boolean>();
  const word = escaped(name);
  const replaces = new RegExp(String.raw`\.${word}\s*=(?!=)|,\s*["'\x60]${word}["'\x60]`);
  const result = known.get(name) ?? symbols.project.search("javascript", replaces, name).length > 0;
  replaced.set(symbols, known.set(name, result));
  return result;
}
