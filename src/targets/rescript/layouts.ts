import { declaredField } from "../../languages/rescript/disambiguation.ts";
import type { RuntimeCall } from "../../languages/rescript/runtime-calls.ts";
import type {
  Expression,
  FunctionExpression,
  Node,
  NodeOf,
} from "../../languages/rescript/syntax.ts";
import {
  attributeOf,
  findAll,
  is,
  isExpression,
  stringValue,
  unwrap,
} from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Runtime } from "./runtime.ts";

/** One part of a value: a read through the builder, or the builder itself. */
export interface Part {
  readonly node: Expression;
  readonly call: RuntimeCall | undefined;
  /** The property that holds it in the compiled value. It is empty for an item of a tuple. */
  readonly name: string;
}

export interface Layout {
  /** In the order in which they are evaluated. */
  readonly parts: readonly Part[];
  readonly build: Code;
  readonly annotation: Code | undefined;
}

const reads = /^(field|readField|optionalField|readAt|inline|read|arg|fixed|rest)$/;

/**
 * What a function does that only puts its reads in a value, which Sury can run on stand-ins.
 * Undefined if it does anything else.
 */
export function layoutOf(
  runtime: Runtime,
  file: SourceFile,
  fn: FunctionExpression,
): Layout | undefined {
  const { names } = runtime;
  const parts: Part[] = [];
  const variables = new Map<Node, number>();
  const binderOf = (node: Node): Node | undefined => {
    const meaning = is(node, "identifier") ? names.resolve(file, node) : undefined;
    const isOwn =
      meaning?.kind === "definition" && meaning.file === file && contains(fn, meaning.node);
    return isOwn ? meaning.node : undefined;
  };
  const isBuilder = (node: Node | undefined): boolean => {
    const binder = node && binderOf(node);
    return !!binder && fn.parameters.some((it) => contains(it, binder));
  };
  const isClosed = (code: Expression): boolean =>
    findAll(code, "identifier").every((it) => contains(code, binderOf(it) ?? code));
  const all = (items: readonly Expression[], prefix = ""): boolean =>
    items.every((it, at) => lays(it, prefix && prefix + at));

  function lays(expression: Expression, name: string): boolean {
    const node = unwrap(expression);
    const call = runtime.callOf(file, node);
    if (call) {
      const [builder, ...rest] = call.args;
      parts.push({ node, call, name });
      return reads.test(call.name) && isBuilder(builder) && rest.every(isClosed);
    }
    switch (node.kind) {
      case "identifier": {
        if (isBuilder(node)) return parts.push({ node, call: undefined, name }) > 0;
        const at = variables.get(binderOf(node) ?? node);
        const part = at === undefined ? undefined : parts[at];
        if (part && at !== undefined) parts[at] = { ...part, name };
        // Sury would take any other value for a literal, and copy it.
        return part !== undefined;
      }
      case "constraint":
        return lays(node.value, name);
      case "construct":
        // `Some` looks at its argument, which Sury's stand-in forbids.
        if (node.path.name.text === "Some") return node.args.every(isWrittenOut);
        return all(node.args, "_");
      case "polyVariant":
        return node.args.length === 1 ? node.args.every((it) => lays(it, "VAL")) : all(node.args);
      case "tuple":
      case "array":
      case "list":
        return all(node.items);
      case "object":
        return node.fields.every((it) => is(it, "objectField") && lays(it.value, it.key.text));
      case "record": {
        const fields = node.fields.map((it) => ({ field: it, declared: declarationOf(it) }));
        if (fields.every((it) => it.declared))
          fields.sort((a, b) => (a.declared?.start ?? 0) - (b.declared?.start ?? 0));
        return (
          !node.spread &&
          fields.every(({ field, declared }) => {
            const renamed = declared && stringValue(attributeOf(declared, "as")?.payload[0]);
            return lays(field.value, renamed ?? field.path.name.text);
          })
        );
      }
      case "block":
        return node.items.every((item, at) => {
          if (isExpression(item)) return at === node.items.length - 1 && lays(item, name);
          if (item.kind !== "let") return item.kind === "open";
          return item.bindings.every(({ pattern, value }) => {
            if (!value || !is(pattern, "variablePattern") || !runtime.callOf(file, value))
              return false;
            variables.set(pattern, parts.length);
            return lays(value, "");
          });
        });
      default:
        return isWrittenOut(node);
    }
  }

  function declarationOf(field: NodeOf<"recordField">): Node | undefined {
    const { parent } = declaredField(names, file, field) ?? field;
    // The compiler may choose another record by its type. This one at least has all the labels.
    const labels = is(parent, "recordType") ? findAll(parent, "fieldDeclaration") : [];
    const written = is(field.parent, "record") ? field.parent.fields : [];
    const hasAll = written.every((it) =>
      labels.some(({ name }) => name.text === it.path.name.text),
    );
    return hasAll ? labels.find(({ name }) => name.text === field.path.name.text) : undefined;
  }

  if (fn.parameters.length !== 1 || !lays(fn.body, "")) return undefined;
  const holes = parts.map(({ node }, index) => {
    const pun =
      is(node.parent, "recordField") && node.parent.punned ? `${node.parent.path.name.text}: ` : "";
    return { start: node.start, end: node.end, code: [pun, Code.part(index)] };
  });
  const body = unwrap(fn.body);
  const annotation = fn.returnType && Code.source(fn.returnType);
  if (parts[0]?.node === body) return { parts, annotation, build: Code.part(0) };
  if (is(body, "constraint"))
    return { parts, annotation, build: ["(", Code.source(body, holes), ")"] };
  if (!is(body, "block")) return { parts, annotation, build: Code.source(body, holes) };
  const inside = file.text.slice(body.start + 1, body.end - 1);
  const start = body.end - 1 - inside.trimStart().length;
  const statements = Code.source({ start, end: start + inside.trim().length }, holes);
  return { parts, annotation, build: Code.block([statements]) };
}

/** Whether a value is spelled in full, with no name and no call in it. */
export function isWrittenOut(expression: Expression): boolean {
  const node = unwrap(expression);
  if (is(node, "construct", "polyVariant")) return node.args.every(isWrittenOut);
  if (is(node, "tuple", "array", "list")) return node.items.every(isWrittenOut);
  if (is(node, "record")) return !node.spread && node.fields.every((it) => isWrittenOut(it.value));
  if (is(node, "constraint")) return isWrittenOut(node.value);
  if (is(node, "unary")) return /^-\.?$/.test(node.operator) && is(node.operand, "constant");
  return (is(node, "constant") && node.type !== "regex") || stringValue(node) !== undefined;
}
