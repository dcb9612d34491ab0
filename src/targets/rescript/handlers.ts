import { Unsupported } from "../../findings/unsupported.ts";
import { applicationOf } from "../../languages/rescript/application.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { findAll, is, pathText } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { Call, Runtime } from "./runtime.ts";

const errorTags =
  /\bError\(\s*#(?!\.\.\.)|#(Syntax|MissingField|UnexpectedType|UnexpectedValue|NoMatch|TooDeep|Custom)\(/;

/** Whether the code that meets the runtime's errors would do the same with Sury's. Each check throws if not. */
export class Handlers {
  /** Some handler tells the runtime's exception for bad text from the SyntaxError of `JSON.parseOrThrow`. */
  readonly watchParsing: boolean;
  /** One file may catch what another raises for bad text. */
  readonly sharesParseFailure: boolean;
  /** `module type of` makes the inferred type of a function a demand on other modules. */
  readonly copiesSignatures: boolean;
  readonly #runtime: Runtime;
  readonly #tagged: SourceFile | undefined;

  constructor(project: Project, runtime: Runtime) {
    this.#runtime = runtime;
    const handlers = /\bParseFailure\b|\bJsExn\b|\bExn\.(Error|asJsExn)\b/;
    this.watchParsing = !project.complete || project.search("rescript", handlers).length > 0;
    this.copiesSignatures = project.search("rescript", /\bmodule\s+type\s+of\b/).length > 0;
    const parsers = project.search("rescript", /\b(C|Recodec)\.parseOrThrow\b|\bParseFailure\b/);
    this.sharesParseFailure =
      !project.complete ||
      (parsers.length > 1 && parsers.some(({ text }) => text.includes("ParseFailure")));
    this.#tagged = project.search("rescript", errorTags)[0];
  }

  checkDecodeFailure({ text }: SourceFile): void {
    if (
      /\bS\.Exn\b/.test(text) ||
      (/\bS\.\w+OrThrow\b/.test(text) && /\bDecodeFailure\b/.test(text))
    )
      throw new Unsupported("a handler in its file tells the runtime's failures from Sury's");
  }

  /** The runtime's error is a polymorphic variant, which code may match or join with its own. */
  checkResult({ file, node }: Call): void {
    if (this.#tagged && !this.#endsAt(file, node)) {
      const place = this.#tagged.path;
      throw new Unsupported(
        `its error may meet the polymorphic variants in ${place}, and Sury's is a record`,
      );
    }
  }

  /** Whether the error of a result goes no further than its explanation. */
  #endsAt(file: SourceFile, result: Node): boolean {
    const { parent } = result;
    if (is(parent, "switch")) {
      const errors = parent.cases.flatMap((it) => findAll(it.pattern, "constructPattern"));
      const isSeen = parent.cases.every((it) => !is(it.pattern, "variablePattern", "aliasPattern"));
      const args = errors.filter((it) => it.path.name.text === "Error").flatMap((it) => it.args);
      return isSeen && args.every((it) => is(it, "anyPattern") || this.#isExplained(file, it));
    }
    return /\b(getOrThrow|getExn|isOk|isError|getOr|getWithDefault)$/.test(calleeAround(result));
  }

  #isExplained(file: SourceFile, pattern: Node): boolean {
    const { names } = this.#runtime;
    const variable = is(pattern, "variablePattern") && names.definitionAt(file, pattern, "value");
    return (
      !!variable && names.usesOf(variable).every((it) => /\bexplain/.test(calleeAround(it.node)))
    );
  }
}

/** The name of the function that is given this value. */
function calleeAround({ parent }: Node): string {
  const call = is(parent, "argument") ? parent.parent : parent;
  const callee = is(call, "call", "pipe") ? applicationOf(call).callee : undefined;
  return is(callee, "identifier") ? pathText(callee.path) : "";
}
