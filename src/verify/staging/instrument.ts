// V8 counts blocks too, but takes milliseconds to tell of one input, and does not say what was compared.
import type * as t from "@babel/types";
import { parseJavaScript } from "../../languages/javascript/parse.ts";
import {
  alwaysExits,
  childrenOf,
  isFunction,
  isMember,
  keyOf,
  literalOf,
  rangeOf,
  statementsIn,
  statementsOf,
} from "../../languages/javascript/syntax.ts";
import { type Edit, type Range, splice } from "../../layout/edit.ts";
import { HOOKS } from "../protocol.ts";

/** One way that the code can go. Its index in the list of a bundle is what the child reports. */
export interface Branch extends Range {
  /** From the root of the copy. */
  readonly file: string;
  /** The branch that is the entry of the function around it. */
  readonly owner: number | undefined;
  /** Whether it has code of its own that some input could run. */
  readonly isRequired: boolean;
  /** All that it does is to throw, itself or through a function of its file. */
  readonly onlyThrows: boolean;
}

/** The methods that test their receiver against their first argument. */
const TESTS =
  /^(test|exec|match|matchAll|search|replace|replaceAll|split|startsWith|endsWith|includes|indexOf|has|get)$/;
const COMPARISONS = /^([=!]==?|[<>]=?|in)$/;

/**
 * Adds calls that tell the child process of each comparison, and with `branches` of each branch, which
 * it adds to that list. No line moves. Throws a `SyntaxFault`.
 */
export function instrument(path: string, text: string, branches?: Branch[]): string {
  const { program } = parseJavaScript({ path, text, language: "javascript", editable: false });
  const throwers = throwersIn(program);
  const edits: Edit[] = [];
  const insert = (at: number, code: string): void =>
    void edits.push({ start: at, end: at, text: code });
  /** What to put around the nodes that are yet to be visited, outermost first. */
  const calls = new Map<t.Node, string[]>();
  const pass = (node: t.Node, call: string): void =>
    void calls.set(node, [...(calls.get(node) ?? []), ` ${HOOKS}.${call}, (`]);

  function noteComparison(node: t.Node, parent: t.Node | undefined): void {
    const operands = parent?.type === "ForStatement" ? undefined : operandsOf(node);
    if (!operands) return;
    const [subject, ...others] = operands.nodes;
    const site = JSON.stringify(`${path}:${rangeOf(node).start}`);
    if (subject) pass(subject, `left(${site}`);
    for (const other of others) pass(other, `right(${site}, "${operands.kind}"`);
  }

  function noteBranches(
    list: Branch[],
    node: t.Node,
    parent: t.Node | undefined,
    owner: number | undefined,
  ): number | undefined {
    const add = (at: t.Node, isRequired: boolean): number =>
      list.push({
        ...rangeOf(at),
        file: path,
        owner,
        isRequired: isRequired && !isUnreachable(at, text),
        onlyThrows: onlyThrows(at, throwers),
      }) - 1;
    const fork = (
      test: t.Node,
      ifTrue: t.Node | undefined,
      ifFalse: t.Node | null | undefined,
      hook = "test",
    ): void => {
      pass(test, `${hook}(${add(ifTrue ?? test, !!ifTrue)}`);
      add(ifFalse ?? test, !!ifFalse);
    };
    const enter = (block: t.BlockStatement, id: number): void =>
      insert(block.directives.at(-1)?.end ?? rangeOf(block).start + 1, `;${HOOKS}.reach(${id});`);
    if (isFunction(node)) {
      const id = add(node, parent?.type === "CallExpression");
      if (node.body.type === "BlockStatement") enter(node.body, id);
      else pass(node.body, `give(${HOOKS}.reach(${id})`);
      return id;
    }
    if (node.type === "IfStatement") {
      const siblings = parent && parent.type !== "Program" ? statementsIn(parent) : [];
      const next = alwaysExits(statementsOf(node.consequent))
        ? siblings[siblings.indexOf(node) + 1]
        : undefined;
      fork(node.test, node.consequent, node.alternate ?? next);
    } else if (node.type === "ConditionalExpression")
      fork(node.test, node.consequent, node.alternate);
    else if (node.type === "LogicalExpression") {
      if (node.operator === "&&") fork(node.left, node.right, undefined);
      else fork(node.left, undefined, node.right, node.operator === "??" ? "defined" : "test");
    } else if (node.type === "SwitchCase" && node.consequent[0]) {
      insert(rangeOf(node.consequent[0]).start, `${HOOKS}.reach(${add(node, true)});`);
    } else if (node.type === "BlockStatement" && /^(Catch|For|While)/.test(parent?.type ?? "")) {
      enter(node, add(node, true));
    }
    return owner;
  }

  function visit(node: t.Node, parent: t.Node | undefined, owner: number | undefined): void {
    // These are evaluated by the compiler.
    if (node.type === "TSEnumDeclaration" || node.type === "TSTypeAnnotation") return;
    const around = calls.get(node) ?? [];
    if (around.length > 0) insert(rangeOf(node).start, around.join(""));
    const inner = branches && noteBranches(branches, node, parent, owner);
    noteComparison(node, parent);
    for (const child of childrenOf(node)) visit(child, node, inner);
    if (around.length > 0) insert(rangeOf(node).end, "))".repeat(around.length));
  }

  visit(program, undefined, undefined);
  return splice(text, edits);
}

/** The subject of a comparison or a look-up, and what it is compared with. */
function operandsOf(
  node: t.Node,
): { kind: "compare" | "call"; nodes: readonly t.Node[] } | undefined {
  const canWrap = (it: t.Node): boolean =>
    !/^(Super|PrivateName|SpreadElement|Optional|Argument)/.test(it.type);
  const found = (kind: "compare" | "call", ...nodes: t.Node[]): ReturnType<typeof operandsOf> =>
    nodes.length > 1 && nodes.every(canWrap) ? { kind, nodes } : undefined;
  switch (node.type) {
    case "BinaryExpression": {
      const isOfType = [node.left, node.right].some(
        (it) => it.type === "UnaryExpression" && it.operator === "typeof",
      );
      return COMPARISONS.test(node.operator) && !isOfType
        ? found("compare", node.left, node.right)
        : undefined;
    }
    case "SwitchStatement":
      return found("compare", node.discriminant, ...node.cases.flatMap((it) => it.test ?? []));
    case "MemberExpression":
      return node.computed && literalOf(node.property) === undefined
        ? found("call", node.object, node.property)
        : undefined;
    case "CallExpression":
    case "OptionalCallExpression": {
      const { callee } = node;
      return isMember(callee) && TESTS.test(keyOf(callee) ?? "")
        ? found("call", callee.object, ...node.arguments.slice(0, 1))
        : undefined;
    }
    default:
      return undefined;
  }
}

function soleStatementOf(node: t.Node): t.Node | undefined {
  const isList = node.type === "SwitchCase" || node.type === "BlockStatement";
  const [only, second] = isList ? statementsIn(node) : [node];
  return second ? undefined : only?.type === "BlockStatement" ? soleStatementOf(only) : only;
}

/** The functions at the top of a file that do nothing but throw. */
function throwersIn({ body }: t.Program): Set<string> {
  const names = body.flatMap((it) =>
    it.type === "FunctionDeclaration" && it.id && onlyThrows(it.body, new Set())
      ? [it.id.name]
      : [],
  );
  return new Set(names);
}

function onlyThrows(node: t.Node, throwers: ReadonlySet<string>): boolean {
  const only = soleStatementOf(node);
  if (only?.type === "ThrowStatement") return true;
  const call =
    only?.type === "ReturnStatement"
      ? only.argument
      : only?.type === "ExpressionStatement"
        ? only.expression
        : only;
  const callee = call?.type === "CallExpression" ? call.callee : undefined;
  return callee?.type === "Identifier" && throwers.has(callee.name);
}

/** Code for what cannot happen: ReScript's own failures, and passing on an error that was not expected. */
function isUnreachable(node: t.Node, text: string): boolean {
  const only = soleStatementOf(node);
  if (only?.type !== "ThrowStatement") return false;
  const { start, end } = rangeOf(only.argument);
  return (
    only.argument.type === "Identifier" ||
    /\b(Match|Assert)_failure\b/i.test(text.slice(start, end))
  );
}
