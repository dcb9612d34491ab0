import { core, isPlainFunction } from "../../languages/rescript/application.ts";
import { recordWithLabel } from "../../languages/rescript/disambiguation.ts";
import type { Names } from "../../languages/rescript/names.ts";
import type { Call, Expression, Node } from "../../languages/rescript/syntax.ts";
import { functionNamed } from "../../plan/rescript/operands.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";
import type { SourceFile } from "../../project/project.ts";

/** Whether it is a record that holds each of its values as it is given. An optional field would box one. */
export function isPlainRecord(names: Names, file: SourceFile, node: Expression): boolean {
  if (node.kind !== "record" || node.spread || node.attributes.length > 0) return false;
  return node.fields.every((field) => {
    const declared = recordWithLabel(names, file, field)?.fields ?? [];
    const isOptional = declared.some(
      (it) =>
        it.kind === "fieldDeclaration" && it.optional && it.name.text === field.path.name.text,
    );
    return !field.optional && field.attributes.length === 0 && !isOptional;
  });
}

/**
 * Whether it calls a function of the project, as `make(~id, ~name)` does, that only puts each of
 * several arguments in a field of a record.
 */
export function makesPlainRecord(w: Rewriter, node: Call): boolean {
  const { names } = w;
  const lambda = functionNamed(w, node.callee);
  const meaning = lambda && names.resolve(w.file, node.callee);
  if (!lambda || meaning?.kind !== "definition" || !isPlainFunction(lambda)) return false;
  const isComplete =
    !node.partial &&
    node.args.length === lambda.parameters.length &&
    node.args.every((it) => !it.optional && it.value.kind !== "placeholder");
  const record = core(lambda.body);
  if (!isComplete || record.kind !== "record" || !isPlainRecord(names, meaning.file, record))
    return false;

  const unused = new Set<Node>(
    lambda.parameters.flatMap(({ pattern }) => (pattern.kind === "literalPattern" ? [] : pattern)),
  );
  const takesParameter = (value: Expression): boolean => {
    const variable = value.kind === "identifier" ? names.resolve(meaning.file, value) : undefined;
    return variable?.kind === "definition" && unused.delete(variable.node);
  };
  const { length } = valuesGivenIn(node);
  return (
    length > 1 &&
    record.fields.length === length &&
    record.fields.every((field) => takesParameter(field.value)) &&
    unused.size === 0
  );
}

/** The arguments of a call with their labels, without the `()` that ends the labelled ones. */
export function valuesGivenIn({ args }: Call): [string, Expression][] {
  return args.flatMap(({ label, value }, index): [string, Expression][] =>
    value.kind === "constant" && value.type === "unit" ? [] : [[label?.text ?? `${index}`, value]],
  );
}
