import { applicationOf, core } from "../../../src/languages/rescript/application.ts";
import { tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import { presumed, type Names } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import type { Expression } from "../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { constructors, isConstructor, type Level } from "./levels.ts";
import { statedType } from "./surroundings.ts";

interface Variant {
  readonly file: SourceFile;
  readonly constructors: readonly string[];
}

/**
 * A project's own variant may have an `Ok`, `Error`, `Some` or `None`. The compiler picks such a
 * constructor by the type that it expects, even where the name is not in scope.
 */
export class ShadowingVariants {
  readonly #project: Project;
  readonly #names: Names;
  #variants: Variant[] | undefined;

  constructor(project: Project, names: Names) {
    this.#project = project;
    this.#names = names;
  }

  /** Why the ladder may be over something other than the built-in type, if it may. */
  ambiguity(file: SourceFile, levels: readonly Level[]): string | undefined {
    const last = levels.at(-1);
    if (!last) return undefined;
    const { success, failure } = constructors[last.family];
    const tails = tailsOf(last.success.body);
    const isPinned = tails.some((it) => isConstructor(it, success));
    const comesFromOutside = (it: Expression): boolean => this.#isForeignCall(file, it);
    const rival = this.#declared().find(({ constructors: own }) => {
      // A subject has no cases but those of the switch, unless `_` takes the others.
      const mayBeSubject = levels.some(
        (it) =>
          own.includes(success) &&
          (it.failure.pattern.kind === "anyPattern" || (own.includes(failure) && own.length < 3)) &&
          !comesFromOutside(it.node.subject),
      );
      const mayBeValue = own.includes(failure) && (own.includes(success) || !isPinned);
      return mayBeSubject || (mayBeValue && !this.#isBuiltIn(file, levels, tails));
    });
    const isHidden = [success, failure].some(
      (name) => presumed(this.#names.lookup(file, last.node, "variant", name))?.kind !== "foreign",
    );
    if (!rival && !isHidden) return undefined;
    const where = rival?.file.path ?? file.path;
    return `a variant in \`${where}\` has its own \`${success}\` or \`${failure}\`, and may be the one meant`;
  }

  /** Whether an annotation or a library's function shows the ladder's value to be built in. */
  #isBuiltIn(file: SourceFile, levels: readonly Level[], tails: readonly Expression[]): boolean {
    const stated = levels[0] && statedType(levels[0].node);
    const path = stated && this.#names.foreignPath(file, stated);
    return (
      /^(option|result)$/.test(path ?? "") || tails.some((it) => this.#isForeignCall(file, it))
    );
  }

  #isForeignCall(file: SourceFile, expression: Expression): boolean {
    const node = core(expression);
    const { callee } = applicationOf(node.kind === "unary" ? node.operand : node);
    const path = callee.kind === "identifier" ? this.#names.foreignPath(file, callee) : undefined;
    // A function such as `Option.getExn` gives back whatever it was handed.
    return /^Recodec\.decode|\.(get|getBy|find|head|fromString|decode\w+)$/.test(path ?? "");
  }

  #declared(): Variant[] {
    this.#variants ??= this.#project
      .search("rescript", /[=|]\s*(@\S+\s+)*(Ok|Error|Some|None)\b/)
      .flatMap((file) =>
        findAll(parseReScript(file), "typeDeclaration").flatMap(({ type, equation }) => {
          if (type?.kind !== "variantType" || equation) return [];
          const own = findAll(type, "constructorDeclaration").map((it) => it.name.text);
          return { file, constructors: own };
        }),
      );
    return this.#variants;
  }
}
