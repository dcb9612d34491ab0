import { core } from "../../../../src/languages/rescript/application.ts";
import { presumed } from "../../../../src/languages/rescript/names.ts";
import type {
  Expression,
  Node,
  NodeOf,
  Pattern,
} from "../../../../src/languages/rescript/syntax.ts";
import { enclosing, is, pathText } from "../../../../src/languages/rescript/tree.ts";
import { Code } from "../../../../src/model/code.ts";
import { record, tuple } from "../../../../src/model/rescript-code.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { declaredField } from "../variant-options.ts";
import type { ReadContext } from "./parts.ts";

/** The value of a case, as a reader builds it or a writer takes it apart. */
export interface Layout {
  /** The same for two layouts of one value. */
  readonly key: string;
  /** What stands in place of each item, in the order in which the compiler evaluates them. */
  readonly holes: readonly Node[];
  readonly build: Code;
}

export function layoutOf(context: ReadContext, root: Expression | Pattern): Layout {
  const { names, source } = context;
  const holes: Node[] = [];
  const whole = quoted(source.slice(root));
  type Piece = Omit<Layout, "holes">;
  const keysOf = (pieces: readonly Piece[]): string => pieces.map((it) => it.key).join();

  function applied(head: string, key: string, args: readonly Node[]): Piece {
    const inner = args.map((it) => read(it, false));
    const [only] = args;
    const parts = inner.map((it) => it.build);
    const isRecord = args.length === 1 && is(only, "record", "recordPattern");
    const build = isRecord
      ? [head, "(", parts, ")"]
      : parts.length > 0
        ? Code.call(head, parts)
        : head;
    return { key: `${key}(${keysOf(inner)})`, build };
  }

  function fields(all: readonly NodeOf<"recordField" | "fieldPattern">[]): Piece {
    const declared = all.map((it) => declaredField(names, source.file, it));
    const type = declared[0] && enclosing(declared[0], "recordType");
    const isPlain =
      all.every((it) => !it.optional) &&
      declared.every((it) => it?.kind === "fieldDeclaration" && !it.optional);
    if (!type || !isPlain || type.fields.length !== all.length)
      inexact(`${whole} does not name every field of a plain record`);
    const sorted = type.fields.flatMap((it) => all[declared.indexOf(it)] ?? []);
    // A reader's fields run as they are declared, and its items have to come in that order too.
    const inner = sorted.map((it) =>
      read(it.kind === "recordField" ? it.value : it.pattern, false),
    );
    const build = record(
      sorted.map((it, n) => [source.slice(it.path), ": ", inner[n]?.build ?? ""]),
    );
    return { key: `{${keysOf(inner)}}`, build };
  }

  function read(code: Node, isRoot: boolean): Piece {
    const node = is(code, "parenthesized", "block") ? core(code) : code;
    if (is(node, "construct", "constructPattern")) {
      const meaning = presumed(names.resolve(source.file, node));
      if (meaning?.kind !== "definition" || !names.isUnambiguous(source.file, node))
        inexact(`only a type tells which constructor ${quoted(source.slice(node.path))} is`);
      if (names.lookup(source.file, context.statement, "variant", pathText(node.path)) !== meaning)
        inexact(`${quoted(source.slice(node.path))} would mean something else in the codec`);
      if (!isRoot && node.args.length === 0) inexact(`${whole} holds a constant beside its items`);
      const key = `${meaning.file.path} ${meaning.node.start}`;
      return applied(source.slice(node.path), key, node.args);
    }
    if (is(node, "polyVariant", "polyVariantPattern") && (isRoot || node.args.length > 0)) {
      const head = source.slice({ start: node.start, end: node.tag.end });
      return applied(head, `#${node.tag.text}`, node.args);
    }
    if (isRoot) return inexact(`${whole} is no constructor`);
    if (node.kind === "recordPattern" || (node.kind === "record" && !node.spread))
      return fields(node.fields);
    if (is(node, "tuple", "tuplePattern")) {
      const inner = node.items.map((it) => read(it, false));
      const build = tuple(inner.map((it) => it.build));
      return { key: `(${keysOf(inner)})`, build };
    }
    return { key: "_", build: Code.part(holes.push(node) - 1) };
  }

  return { ...read(root, true), holes };
}
