import type * as t from "@babel/types";
import type { Script } from "../script.ts";
import { descendants, isFunction, keyOf, stringOf } from "../syntax.ts";
import { nameOfFunction } from "../top-level.ts";

/** What the text of a file with a handler holds. */
export const HANDLER_TEXT =
  /catch\s*\(|\.then\s*\(|allSettled|[tT]hrows?\w*\(|\brejects\b|uncaught|unhandled|on\w*error|errorHandler|["']error["']|\(\s*_?err(or)?\b[^()]*,[^()]*,[^()]*,/i;

/** Code that is given what some other code throws. */
export interface Handler {
  /** The code whose exceptions it gets. Undefined if it may get any. */
  readonly guarded: t.Node | undefined;
  /**
   * A `pattern` is bound to the error, a `callback` is called with it, or with an `event` that holds it.
   * A test's `matcher` is compared with it, or names a `field`. From a `result` it can be taken later.
   */
  readonly role: "pattern" | "callback" | "event" | "matcher" | "field" | "result";
  readonly node: t.Node;
}

const LAST_RESORT = /uncaught|unhandled|^on\w*error$|errorHandler$|DidCatch$|FromError$/i;

export function handlersIn(script: Script): Handler[] {
  return script.nodes.flatMap((node): Handler[] => {
    if (node.type === "TryStatement" && node.handler?.param)
      return [{ guarded: node.block, role: "pattern", node: node.handler.param }];
    if (node.type === "CallExpression") return attachedBy(script, node);
    if (!isFunction(node)) return [];
    const id = nameOfFunction(script, node);
    const name = typeof id === "string" ? id : (id?.name ?? "");
    const [first] = node.params;
    // Express takes a function of four parameters for an error handler.
    const isMiddleware =
      node.params.length === 4 && /^_?err/.test(first ? script.slice(first) : "");
    return isMiddleware || LAST_RESORT.test(name)
      ? [{ guarded: undefined, role: "callback", node }]
      : [];
  });
}

function attachedBy(script: Script, call: t.CallExpression): Handler[] {
  const { callee, arguments: args } = call;
  const [first, second] = args;
  const handler = (role: Handler["role"], node?: t.Node, guarded?: t.Node): Handler[] =>
    node ? [{ guarded, role, node }] : [];
  const receiver = callee.type === "MemberExpression" ? callee.object : undefined;
  const name =
    callee.type === "MemberExpression"
      ? keyOf(callee)
      : callee.type === "Identifier" && callee.name;

  if (name === "catch") return handler("callback", first, receiver);
  if (name === "then") return handler("callback", second, receiver);
  if (name === "allSettled") return handler("result", call, call);
  if ((name === "throws" || name === "rejects") && second) return handler("matcher", second, first);
  // Without an assertion before it, `throws` sets up a stub.
  if (name === "throws" && receiver && !/\b(expect|should)\b/.test(script.slice(receiver)))
    return [];
  if (
    receiver &&
    (/^(toThrow|throws?$)/.test(name || "") ||
      (receiver.type === "MemberExpression" && keyOf(receiver) === "rejects"))
  ) {
    const subject = descendants(receiver).find((it) => it.type === "CallExpression");
    return handler(name === "toHaveProperty" ? "field" : "matcher", first, subject);
  }
  const event = stringOf(first) ?? "";
  const isGlobal = /^(window|self|globalThis)$/.test(receiver ? script.slice(receiver) : "self");
  if (isGlobal && /^(error|unhandledrejection)$/.test(event)) return handler("event", second);
  const mayGetAny = event === "error" && /\bcaptureRejections\b|\bapp\.on\(/.test(script.text);
  if (/^(uncaughtException|unhandledRejection)/.test(event) || mayGetAny)
    return handler("callback", second);
  return LAST_RESORT.test(name || "") && first && isFunction(first)
    ? handler("callback", first)
    : [];
}
