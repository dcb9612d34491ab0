import type * as t from "@babel/types";
import type { Project } from "../../../project/project.ts";
import { scriptOf, type Script } from "../script.ts";
import { descendants } from "../syntax.ts";
import { isExportsObject, requiredSpecifier } from "./exports.ts";
import { ImportGraph } from "./graph.ts";

/**
 * The statement that has to take the place of an import that goes: one that only loads the module.
 * Undefined if that would do nothing, or if another import that stays loads it too.
 */
export function loadFor(
  project: Project,
  buffer: { script: Script; survives(node: t.Node): boolean },
  statement: t.Node,
): string | undefined {
  const { script } = buffer;
  const source =
    script.parent(statement) === script.program ? sourceOf(script, statement) : undefined;
  const graph = source && ImportGraph.of(project);
  const path = source && graph?.resolver.resolve(script.file.path, source.value);
  if (!source || !graph || !path) return undefined;
  const isLoaded = script.program.body.some(
    (it) => sourceOf(script, it)?.value === source.value && buffer.survives(it),
  );
  const files = [path, ...graph.reachableFrom(path)].flatMap((it) => project.file(it) ?? []);
  if (isLoaded || !files.some((it) => it.language === "javascript" && actsOnLoad(scriptOf(it))))
    return undefined;
  const from = script.slice(source);
  const call = script.parent(source);
  return (
    (call?.type === "CallExpression" ? script.slice(call) : `import ${from}`) +
    script.style.semicolon
  );
}

function sourceOf(script: Script, statement: t.Node): t.StringLiteral | undefined {
  if (statement.type === "ImportDeclaration")
    return statement.importKind === "type" ? undefined : statement.source;
  if (statement.type !== "VariableDeclaration") return undefined;
  const call = descendants(statement).find((it) => requiredSpecifier(script, it) !== undefined);
  const [source] = call?.type === "CallExpression" ? call.arguments : [];
  return source?.type === "StringLiteral" ? source : undefined;
}

/** Whether a module has a statement that is there for its effect, and not to declare or export. */
function actsOnLoad(script: Script): boolean {
  return script.program.body.some((statement) => {
    if (statement.type !== "ExpressionStatement") return /^(If|For|While|Try)/.test(statement.type);
    const { expression } = statement;
    const [target] =
      "left" in expression
        ? [expression.left]
        : "arguments" in expression
          ? expression.arguments
          : [];
    return !target || !descendants(target).some((it) => isExportsObject(script, it));
  });
}
