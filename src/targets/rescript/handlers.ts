import { Unsupported } from "../../findings/unsupported.ts";
import { applicationOf } from "../../languages/rescript/application.ts";
import { leadsTo } from "../../languages/rescript/reachability.ts";
import type { RuntimeCall } from "../../languages/rescript/runtime-calls.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { findAll, is, pathText } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import { dependentsOf } from "./groups.ts";
import type { Runtime } from "./runtime.ts";

const errorTags =
  /\bError\(\s*#(?!\.\.\.)|#(Syntax|MissingField|UnexpectedType|UnexpectedValue|NoMatch|TooDeep|Custom)\(/;

const surysRaising =
  /(?<![\w.])(S|Sury)\.(\w+OrThrow|compile\w*|\w*([pP]arser|coder)|Error\.throw)\b/;
const surysException = /(?<![\w.])(S|Sury)\.Exn\b/;
const surysAlias = /\b(open!?|include|module\s+\w+\s*=)\s*(S|Sury)\b(?!\.)/;

/** Whether the code that meets the runtime's errors would do the same with Sury's. Each check throws if not. */
export class Handlers {
  /** Some handler tells the runtime's exception for bad text from the SyntaxError of `JSON.parseOrThrow`. */
  readonly watchParsing: boolean;
  /** One file may catch what another raises for bad text. */
  readonly sharesParseFailure: boolean;
  /** `module type of` makes the inferred type of a function a demand on other modules. */
  readonly copiesSignatures: boolean;
  readonly #runtime: Runtime;
  readonly #project: Project;
  readonly #tagged: SourceFile | undefined;
  /** The files that already raise Sury's exception, and those that already catch it. */
  readonly #raising: readonly SourceFile[];
  readonly #catching: readonly SourceFile[];
  readonly #dependents = new Map<SourceFile, Set<string>>();

  constructor(project: Project, runtime: Runtime) {
    this.#runtime = runtime;
    this.#project = project;
    const aliasing = project.search("rescript", surysAlias);
    const naming = project.search("rescript", surysException);
    this.#catching = [...naming, ...aliasing.filter(({ text }) => /\bExn\(/.test(text))];
    this.#raising = [...project.search("rescript", surysRaising), ...naming, ...aliasing];
    const handlers = /\bParseFailure\b|\bJsExn\b|\bExn\.(Error|asJsExn)\b/;
    this.watchParsing = !project.complete || project.search("rescript", handlers).length > 0;
    this.copiesSignatures = project.search("rescript", /\bmodule\s+type\s+of\b/).length > 0;
    const parsers = project.search(
      "rescript",
      /(\b(C|Recodec)\.|(?<![\w.]))parseOrThrow\b|\bParseFailure\b/,
    );
    this.sharesParseFailure =
      !project.complete ||
      (parsers.length > 1 && parsers.some(({ text }) => text.includes("ParseFailure")));
    this.#tagged = project.search("rescript", errorTags)[0];
  }

  /** For a handler of the runtime's failure, which becomes one of Sury's exception. */
  checkCatching(file: SourceFile): void {
    const other = this.#raising.find((it) => this.#mayMeet(file, it));
    if (other)
      throw new Unsupported(`its handler would also catch the Sury errors of ${other.path}`);
  }

  /** For code that raises the runtime's failure. */
  checkRaising(file: SourceFile): void {
    const other = this.#catching.find((it) => this.#mayMeet(file, it));
    if (other)
      throw new Unsupported(`the \`S.Exn\` handler in ${other.path} would also catch its failures`);
  }

  /** The runtime lets Sury's exception out of a codec's function, where Sury takes it for a failure. */
  checkCodec(file: SourceFile, node: Node): void {
    const raises =
      this.#raising.length > 0 &&
      leadsTo(
        this.#runtime.names,
        file,
        node,
        (_file, _node, unseen) => unseen?.kind === "foreign" && surysRaising.test(unseen.path),
      );
    if (raises)
      throw new Unsupported("a Sury error that its function raises would become its failure");
  }

  /** An exception passes between two files if one names the other, or a third hands it a function. */
  #mayMeet(a: SourceFile, b: SourceFile): boolean {
    const others = this.#dependentsOf(b);
    return [...this.#dependentsOf(a)].some((it) => others.has(it));
  }

  #dependentsOf(file: SourceFile): Set<string> {
    const found = this.#dependents.get(file) ?? dependentsOf(this.#project, file.path);
    this.#dependents.set(file, found);
    return found;
  }

  /** The runtime's error is a polymorphic variant, which code may match or join with its own. */
  checkResult({ file, node }: RuntimeCall): void {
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
