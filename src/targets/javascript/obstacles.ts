// Why code may not move to zod, although zod has a form for it.
import { traitsOf } from "../../emit/zod/traits.ts";
import { Unsupported } from "../../findings/unsupported.ts";
import { isCheckedJavaScript } from "../../languages/javascript/doc-comments.ts";
import { mentions } from "../../languages/javascript/mentions.ts";
import { placeOf, type Script } from "../../languages/javascript/script.ts";
import { memoize } from "../../languages/memoize.ts";
import type { Code } from "../../model/code.ts";
import type { Project } from "../../project/project.ts";
import type { TargetContext } from "../target.ts";
import type { RuntimeReader } from "./reader.ts";
import { RUNTIME_MENTION, RuntimeNames } from "./runtime-names.ts";
import { definitionAt } from "./units.ts";
import type { Site } from "./uses.ts";

export class Obstacles {
  readonly #project: Project;
  readonly #context: TargetContext;
  readonly #reader: RuntimeReader;
  /** The place of a handler that reads the `error` of what it caught. */
  readonly #errorReader: string | undefined;

  constructor(
    project: Project,
    context: TargetContext,
    reader: RuntimeReader,
    errorReader: string | undefined,
  ) {
    this.#project = project;
    this.#context = context;
    this.#reader = reader;
    this.#errorReader = errorReader;
  }

  /** A clause that follows "stays, because". `unit` is all that moves with the site. */
  to(site: Site, code: Code, unit: readonly Site[]): string | undefined {
    const { script, use } = site;
    const outside = unit.find((it) => !it.script.file.editable);
    if (outside)
      return `${placeOf(outside.script, outside.node)} has to move with it, and is outside the run`;
    if (use instanceof Unsupported) return undefined;
    const thrower =
      use.kind === "errorClass" && unit.find((it) => it.script !== script && "runner" in it.use);
    if (thrower)
      return `its error class would be this file's own, and ${placeOf(thrower.script, thrower.node)} throws one too`;
    if (hasTypeInComment(script)) return "a type in a comment of this file names recodec's runtime";
    if (
      JSON.stringify(code).includes('"kind":"helper"') &&
      isCheckedJavaScript(this.#project, script)
    )
      return "the compiler checks this JavaScript, and a function that zod needs here would need JSDoc types";
    const throwsFailure =
      use.kind === "run" &&
      (use.exception === undefined
        ? /^(decodeOrThrow|decodeOrReject|assert)$/.test(use.runner)
        : /^(redacted|exceptionOf)$/.test(use.exception));
    if (throwsFailure && this.#errorReader)
      return `${this.#errorReader} reads the \`error\` of what it catches, which a ZodError lacks`;
    if (!this.#context.wasOnRuntime(script.file.path)) return undefined;
    return use.kind === "codec" ? this.#toCodec(site, traitsOf(use.model).has("own")) : undefined;
  }

  /** Code that was written against the runtime may use a codec in ways that no migration does. */
  #toCodec(site: Site, throwsOwn: boolean): string | undefined {
    const project = this.#project;
    const name = definitionAt(site)?.id.name;
    if (name === undefined) return undefined;
    const unparsed = project
      .unparsed("javascript")
      .find(({ text = "" }) => RUNTIME_MENTION.test(text) && mentions(text, name));
    if (unparsed) return `${unparsed.path} may use it, and is not parsed`;
    if (!project.complete && /\b(export|exports)\b/.test(site.script.text))
      return "other files may use it as a codec, and cannot be seen from here";
    const user =
      throwsOwn &&
      this.#reader
        .escapes()
        .find(
          ({ makers, isForeign }) => isForeign && makers.some(({ node }) => node === site.node),
        );
    if (!user) return undefined;
    return `${placeOf(user.script, user.node)} may validate with it as a Standard Schema, and would get your error thrown in place of an issue`;
  }
}

const hasTypeInComment = memoize((script: Script): boolean => {
  const [namespace] = RuntimeNames.of(script).imports;
  const type = new RegExp(String.raw`\{[^}]*(\b${namespace?.binding.identifier.name}\.|recodec/)`);
  return script.comments.some(({ value }) => value.startsWith("*") && type.test(value));
});
