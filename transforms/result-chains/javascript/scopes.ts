import type * as t from "@babel/types";
import { jscodeshift, query } from "../../../src/languages/javascript/query.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  isFunction,
  rangeOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import { numbered } from "../../../src/model/naming.ts";
import type { Obstacle, Step } from "./steps.ts";

type Name = t.Identifier | t.JSXIdentifier;

/** The block that a ladder stands in, into which flattening moves the declarations of its branches. */
export class TargetScope {
  readonly renamings: Substitution[] = [];
  /** The old and the new name of each variable that would have hidden another. */
  readonly renamed: [string, string][] = [];
  readonly #script: Script;
  readonly #block: t.Node;
  readonly #mentions: readonly Name[];
  readonly #dissolved = new Set<t.Node | undefined>();

  constructor(script: Script, block: t.Node) {
    this.#script = script;
    this.#block = block;
    const owner = script.parent(block);
    const caught = owner?.type === "CatchClause" && owner.param ? [owner.param] : [];
    const parameters = owner && isFunction(owner) ? owner.params : caught;
    const j = jscodeshift();
    const isName = (it: t.Node): boolean => script.isVariable(it) || it.type === "JSXIdentifier";
    this.#mentions = [...parameters, block].flatMap((it) =>
      query(script, it).find([j.Identifier, j.JSXIdentifier], isName),
    );
  }

  /** Takes in one more step, from the outermost down, or says why it cannot. */
  admit(step: Step): Obstacle | undefined {
    const intoGuard = step.takesRest ? (step.failure?.statements ?? []) : [];
    const hoisted = step.success.statements;
    if ([...hoisted, ...intoGuard].some(isBoundToBlock)) {
      return { reason: "a `function` or `using` declaration would move to another block" };
    }
    const stranded = this.#declaredBy(intoGuard).find(({ name }) =>
      this.#mentions.some(
        (it) => it.name === name && this.#isExposed(it) && !intoGuard.some((s) => encloses(s, it)),
      ),
    );
    if (stranded) return { reason: `\`${stranded.name}\` is used above its declaration` };

    const declared = this.#declaredBy(hoisted);
    if (declared.length === 0) return undefined;
    const { program } = this.#script;
    const isGlobal = this.#block === program && program.sourceType === "script";
    const evaluates = this.#mentions.some((it) => it.name === "eval");
    if (isGlobal || evaluates || this.#block.type === "SwitchCase") {
      return { reason: "its variables would reach a script's top level, other cases or `eval`" };
    }
    this.#dissolved.add(hoisted[0] && this.#script.parent(hoisted[0]));
    const clashing = declared.filter(({ name }) =>
      this.#mentions.some(
        (it) =>
          it.name === name && !contains(step.success.range, rangeOf(it)) && this.#isExposed(it),
      ),
    );
    const fixed = clashing.find((it) => !this.#canRename(it));
    if (fixed) return { reason: `\`${fixed.name}\` would hide another, and cannot be renamed` };
    for (const it of clashing) this.#rename(it);
    return undefined;
  }

  #declaredBy(statements: readonly t.Statement[]): t.Identifier[] {
    return statements.flatMap((statement) => {
      if (statement.type !== "VariableDeclaration") {
        return "id" in statement && statement.id?.type === "Identifier" ? [statement.id] : [];
      }
      return (statement.kind === "var" ? [] : statement.declarations)
        .flatMap((it) => descendants(it.id, (node) => !isFunction(node)))
        .filter((it): it is t.Identifier => this.#script.binding(it)?.identifier === it);
    });
  }

  /** Whether a new declaration in this block would capture the name, or collide with it. */
  #isExposed(name: Name): boolean {
    const scope = this.#script.binding(name)?.scope.block;
    const isInner = scope && scope !== this.#block && encloses(this.#block, scope);
    return !isInner || this.#dissolved.has(scope);
  }

  #usesOf(binding: Binding): Name[] {
    const { name } = binding.identifier;
    return this.#mentions.filter(
      (it) => it.name === name && this.#script.lookup(it, name) === binding,
    );
  }

  /** A function or a class takes its `name` from its variable, and a type may share that name. */
  #canRename(identifier: t.Identifier): boolean {
    const binding = this.#script.binding(identifier);
    if (binding?.node.type !== "VariableDeclarator") return false;
    return this.#usesOf(binding).every((use) => {
      const parent = this.#script.parent(use);
      const isValue = use.type === "Identifier" && this.#script.binding(use) === binding;
      if (!parent || !isValue || /^TS(TypeReference|QualifiedName)$/.test(parent.type))
        return false;
      const given = "init" in parent ? parent.init : "right" in parent ? parent.right : undefined;
      return !given || !/Function|Class/.test(withoutTypes(given).type);
    });
  }

  #rename(identifier: t.Identifier): void {
    const j = jscodeshift();
    const { name } = identifier;
    const binding = this.#script.binding(identifier);
    const fresh = numbered(
      name,
      (it) => !this.#script.names.has(it) && !this.renamed.some(([, other]) => other === it),
    );
    this.renamed.push([name, fresh]);
    for (const use of binding ? this.#usesOf(binding) : []) {
      const { start } = rangeOf(use);
      const isShorthand = query(this.#script, use).closest(j.ObjectProperty, {
        shorthand: true,
        start,
      });
      const doc = isShorthand ? `${name}: ${fresh}` : fresh;
      this.renamings.push({ start, end: start + name.length, doc });
    }
  }
}

/** A function is hoisted within its block, and a resource is released at the end of it. */
function isBoundToBlock(statement: t.Statement): boolean {
  if (statement.type === "VariableDeclaration") return statement.kind.endsWith("using");
  return statement.type === "FunctionDeclaration";
}
