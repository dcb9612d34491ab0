import type * as t from "@babel/types";
import { posix } from "node:path";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { declare } from "../../../src/languages/javascript/holes.ts";
import { isTypeKeyword } from "../../../src/languages/javascript/type-annotations.ts";
import { Code } from "../../../src/model/code.ts";
import {
  branchOnResult,
  canBranch,
  catchAll,
  readsError,
  soleCall,
  type Copier,
} from "../../../src/plan/javascript/branches.ts";
import { foldersAround } from "../../../src/project/packages.ts";
import { readTsconfig } from "../../../src/project/tsconfig.ts";
import { mayThrow } from "./effects.ts";
import { exceptionAt, isMovable } from "./sites.ts";
import type { Hook, Translator } from "./translator.ts";

/** A `try` in which only one decode can fail, as a branch on its Result. Any other is not narrowed. */
export function branchAt(from: Translator, node: t.TryStatement, hook?: Hook): Code | undefined {
  const { script, round } = from;
  const call = canBranch(script, node) ? soleCall(script, node) : undefined;
  const application = call && round.catalogue.applicationOf(script, call);
  const { block, handler } = node;
  if (!application || !handler || application.key || application.formatter) return undefined;
  if (!script.binding(application.input) || !isMovable(from, application)) return undefined;
  if (!application.operands.every((it) => from.canHoist(it, block))) return undefined;
  const error = readsError(script, handler) ? handler.param : undefined;
  if (error && (error.type !== "Identifier" || !isUnknown(from, error))) return undefined;
  const copy: Copier = (range, nodes, holes) =>
    Code.source(
      range,
      nodes.flatMap((root) => from.holes(root, (it) => holes.get(it) ?? hook?.(it))),
    );

  // What cannot be migrated here is met again, and reported, when the statement is read part by part.
  const code = attempt(() => {
    const model = from.applied(application);
    const exception = exceptionAt(from, application);
    if (mayThrow(model, false) || (exception && mayThrow(model, true))) return undefined;
    const id = `${error?.name}${exception && script.typescript ? ": unknown" : ""}`;
    const libraries = exception ? [...round.catalogue.librariesIn(script, application.callee)] : [];
    const takesInput = libraries.some((it) => it.error.takesInput);
    if (takesInput && script.binding(application.input)?.constant === false) return undefined;
    const prelude = (it: Code): Code =>
      declare(
        script,
        id,
        Code.call(
          exception ?? Code.runtime("exceptionOf"),
          takesInput ? [it, from.code(application.input, hook)] : [it],
        ),
      );
    const recovery = error ? { statements: handler.body.body, prelude } : catchAll(script, handler);
    const guarded = {
      node: call,
      subject: application.callee,
      model,
      input: from.code(application.input, hook),
    };
    return recovery && branchOnResult(script, node, guarded, recovery, copy);
  });
  return code instanceof Unsupported ? undefined : code;
}

/** Whether the handler's variable is never assigned, and has the type that `exceptionOf` gives. */
function isUnknown({ script, round }: Translator, error: t.Identifier): boolean {
  const binding = script.binding(error);
  if (!binding?.constant) return false;
  if (!script.typescript) return true;
  if (isTypeKeyword(script, error.typeAnnotation, "any")) return false;
  const { project } = round.catalogue.symbols;
  const config = foldersAround(script.file.path)
    .map((it) => posix.join(it, "tsconfig.json"))
    .find((it) => project.read(it) !== undefined);
  if (config === undefined) {
    const tested = script
      .references(binding)
      .some((it) => script.parent(it)?.type === "BinaryExpression");
    return !!error.typeAnnotation || tested;
  }
  const options = readTsconfig(project.root, config)?.config.compilerOptions;
  return (options?.useUnknownInCatchVariables ?? options?.strict) === true;
}
