import type * as t from "@babel/types";
import { detectIndent, type Spacing } from "../../layout/render.ts";
import { rangeOf } from "./syntax.ts";

/** The habits of a file, which new code follows. */
export interface Style extends Spacing {
  readonly quote: "single" | "double";
  readonly semicolon: ";" | "";
  readonly trailingComma: boolean;
  readonly keyword: "const" | "var";
  /** `(x) => x` rather than `x => x`. */
  readonly arrowParentheses: boolean;
}

export const defaultStyle: Style = {
  indent: "  ",
  width: 80,
  quote: "double",
  semicolon: ";",
  trailingComma: true,
  keyword: "const",
  arrowParentheses: true,
};

type Habit = "single" | "bare" | "noTrailingComma" | "var" | "bareArrow";

export function detectStyle(text: string, nodes: readonly t.Node[]): Style {
  const votes = new Map<Habit, number>();
  const vote = (habit: Habit, seen: boolean): void => {
    votes.set(habit, (votes.get(habit) ?? 0) + (seen ? 1 : -1));
  };
  const attributes = new Set<t.Node | null | undefined>();
  for (const node of nodes) {
    const { start, end } = rangeOf(node);
    switch (node.type) {
      case "JSXAttribute":
        attributes.add(node.value);
        break;
      case "StringLiteral":
        if (!attributes.has(node)) vote("single", text[start] === "'");
        break;
      case "VariableDeclaration":
        vote("var", node.kind === "var");
        vote("bare", text[end - 1] !== ";");
        break;
      case "ImportDeclaration":
      case "ExpressionStatement":
      case "ReturnStatement":
        vote("bare", text[end - 1] !== ";");
        break;
      case "ObjectExpression":
      case "ArrayExpression": {
        const last = /(\S)[ \t]*\r?\n\s*[}\]]$/.exec(text.slice(Math.max(start, end - 80), end));
        if (last) vote("noTrailingComma", last[1] !== ",");
        break;
      }
      case "ArrowFunctionExpression": {
        const [only, second] = node.params;
        if (only?.type === "Identifier" && !second && !only.typeAnnotation && !node.async) {
          vote("bareArrow", text[start] !== "(");
        }
        break;
      }
    }
  }
  const has = (habit: Habit): boolean => (votes.get(habit) ?? 0) > 0;
  const longLines = text.match(/^.{81,}$/gm)?.length ?? 0;
  return {
    indent: detectIndent(text),
    width: longLines > 2 ? 100 : 80,
    quote: has("single") ? "single" : "double",
    semicolon: has("bare") ? "" : ";",
    trailingComma:
      !has("noTrailingComma") && (votes.has("noTrailingComma") || !(has("var") || has("bare"))),
    keyword: has("var") ? "var" : "const",
    arrowParentheses: !has("bareArrow"),
  };
}
