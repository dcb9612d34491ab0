import type * as t from "@babel/types";
import { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { jscodeshift, query } from "../../../src/languages/javascript/query.ts";
import { runtimeMemberAt } from "../../../src/languages/javascript/runtime-import.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  isMember,
  keyOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import type { Project } from "../../../src/project/project.ts";
import { depthBelow, pathOf, type Check, type Condition } from "./checks.ts";

/**
 * Where a value comes from. `plain` is what JSON or a codec gave, and has no getters. `decoded` is
 * what some other decoder or Result gave. A binding is a parameter, which may be either.
 */
type Origin = "plain" | "decoded" | Binding;

/** Tells checks on decoded data from all the other null checks of a file. */
export class Provenance {
  readonly #script: Script;
  readonly #project: Project;

  constructor(project: Project, script: Script) {
    this.#project = project;
    this.#script = script;
  }

  isPlain(node: t.Node): boolean {
    return this.#originOf(node, new Set()) === "plain";
  }

  /** Those of some nested checks that are about Results or decoded data. */
  relevant(checks: readonly Check[]): Check[] {
    const origins = new Map<Condition, Origin | undefined>();
    for (const it of checks.flatMap((check) => check.conditions)) {
      origins.set(it, it.rulesOut === "error" ? "decoded" : this.#originOf(it.subject, new Set()));
    }
    const counts = (condition: Condition, check: Check): boolean => {
      if (condition.rulesOut === "falsy" && this.#isFlag(condition)) return false;
      const origin = origins.get(condition);
      if (typeof origin !== "object") return origin !== undefined;
      // Nothing shows what a parameter is, but for checks that walk down into it.
      const others = checks.filter((it) => it !== check).flatMap((it) => it.conditions);
      return others.some((it) => origins.get(it) === origin && this.#walks(condition, it));
    };
    return checks.filter((check) => check.conditions.some((it) => counts(it, check)));
  }

  /** `if (user.admin)` asks whether a value is there only if the branches go on to use it. */
  #isFlag({ subject }: Condition): boolean {
    const j = jscodeshift();
    const fork = query(this.#script, subject).closest([j.IfStatement, j.ConditionalExpression]);
    return descendants(fork ?? subject).every(
      (it) => it === subject || depthBelow(subject, it) !== 0,
    );
  }

  #walks(one: Condition, other: Condition): boolean {
    const [a, b] = [this.#fullPath(one.subject), this.#fullPath(other.subject)];
    return a.startsWith(`${b}.`) || b.startsWith(`${a}.`);
  }

  /** A path from its first variable, through the constants that name parts of it. */
  #fullPath(node: t.Node, seen = new Set<t.Node>()): string {
    if (isMember(node)) return `${this.#fullPath(node.object, seen)}.${keyOf(node)}`;
    const declarator = this.#script.binding(node)?.node;
    const name = this.#script.slice(node);
    if (declarator?.type !== "VariableDeclarator" || !declarator.init) return name;
    if (seen.has(declarator)) return name;
    const owner = this.#fullPath(withoutTypes(declarator.init), seen.add(declarator));
    return declarator.id.type === "Identifier" ? owner : `${owner}.${name}`;
  }

  #originOf(expression: t.Node, seen: Set<Binding>): Origin | undefined {
    const node = withoutTypes(expression);
    if (node.type === "AwaitExpression") return this.#originOf(node.argument, seen);
    if (node.type === "CallExpression") return this.#madeBy(node);
    if (isMember(node)) {
      const origin = this.#originOf(node.object, seen);
      return origin !== "plain" && this.#isPayload(node) ? "decoded" : origin;
    }
    const binding = this.#script.binding(node);
    if (!binding?.constant || seen.has(binding)) return undefined;
    if (binding.kind === "param") return this.#ofParameter(binding);
    const declarator = binding.node;
    if (declarator.type !== "VariableDeclarator") return undefined;
    const loop = this.#script.ancestors(declarator)[1];
    const value = declarator.init ?? (loop?.type === "ForOfStatement" ? loop.right : undefined);
    return value && this.#originOf(value, seen.add(binding));
  }

  #madeBy({ callee, arguments: args }: t.CallExpression): Origin | undefined {
    const name = isMember(callee) ? keyOf(callee) : pathOf(callee)?.[0];
    const owner = isMember(callee) ? callee.object : callee;
    if (name === "parse" && this.#script.isGlobal(owner, "JSON") && args.length === 1) {
      return "plain";
    }
    if (name?.startsWith("decode") && this.#isRuntime(owner)) return "plain";
    return /decode(?!URI)|^json$|^parse$/i.test(name ?? "") ? "decoded" : undefined;
  }

  /** Whether it is the value of something whose `ok` or `TAG` is read too. */
  #isPayload(node: t.MemberExpression | t.OptionalMemberExpression): boolean {
    const binding = this.#script.binding(node.object);
    if (!binding || !/^(value|_0)$/.test(keyOf(node) ?? "")) return false;
    return this.#script.references(binding).some((reference) => {
      const read = this.#script.parent(reference);
      return read && isMember(read) && /^(ok|TAG)$/.test(keyOf(read) ?? "");
    });
  }

  #ofParameter(binding: Binding): Origin | undefined {
    const annotation = binding.identifier.typeAnnotation;
    if (annotation?.type !== "TSTypeAnnotation") return binding;
    const stated = annotation.typeAnnotation;
    const members = stated.type === "TSUnionType" ? stated.types : [stated];
    const [type] = members.filter((it) => !/^TS(Null|Undefined)Keyword$/.test(it.type));
    if (type?.type !== "TSTypeReference") return binding;
    const j = jscodeshift();
    const name = this.#script.slice(type.typeName);
    const [alias] = query(this.#script).find(j.TSTypeAliasDeclaration, { id: { name } });
    return this.#isInferred(alias?.typeAnnotation ?? type) ? "plain" : binding;
  }

  /** Whether a type is `C.Infer<typeof codec>`. */
  #isInferred(type: t.TSType): boolean {
    if (type.type !== "TSTypeReference") return false;
    const { typeName } = type;
    const owner = typeName.type === "TSQualifiedName" ? typeName.left : typeName;
    return /(^|\.)Infer$/.test(this.#script.slice(typeName)) && this.#isRuntime(owner);
  }

  #isRuntime(node: t.Node): boolean {
    const [project, script] = [this.#project, this.#script];
    // A name in a type has no binding of its own.
    const id = node.type === "Identifier" ? script.lookup(node, node.name)?.identifier : undefined;
    return (
      !!id && runtimeMemberAt(project, new Origins(project, () => false), script, id) !== undefined
    );
  }
}
