import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { isGenerated } from "../../../src/languages/javascript/compiled.ts";
import { dependences } from "../../../src/languages/javascript/errors/dependence.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { descendants, keyOf, stringOf } from "../../../src/languages/javascript/syntax.ts";
import { legacyError } from "../quirks.ts";
import { packageAskedFor, releaseOf } from "../versions.ts";
import { messageReadAt } from "./exceptions.ts";
import type { BsJsonUsers } from "./library.ts";

export type Objection = (script: Script, node: t.Node) => Unsupported | undefined;

/** Why a piece of legacy code has to stay, for a reason that lies outside it. */
export function objectionsIn(users: BsJsonUsers): Objection {
  const all = [unknownRelease(users), wrapperDependence(users), errorDependence(users)];
  return (script, node) => all.map((objection) => objection(script, node)).find(Boolean);
}

function unknownRelease(users: BsJsonUsers): Objection {
  return (script, node) => {
    const { path } = script.file;
    const name = packageAskedFor(users.project, path);
    const release = name === undefined ? undefined : releaseOf(users.project, path, name);
    const writesDict = (it: t.Node): boolean => {
      const member =
        it.type === "MemberExpression" || script.binding(it) ? users.member(script, it) : undefined;
      return member?.module === "Encode" && member.name === "dict";
    };
    const fault =
      release?.hasJsonDict && descendants(node).some(writesDict)
        ? "before bs-json 5, `Encode.dict` took no encoder"
        : release?.fault;
    return fault ? new Unsupported(fault, { rule: "unsupported-version" }) : undefined;
  };
}

/** Keeps the code whose failures may get to a hand-written handler that tells the two apart. */
function errorDependence({ project, scripts }: BsJsonUsers): Objection {
  const handlers = dependences(
    project,
    scripts.map(({ file }) => file.path),
    legacyError,
  );
  return (script, node) => {
    const handler = handlers.find((it) => it.covers(script, node));
    return (
      handler && new Unsupported(`${handler.cause} relies on the exception that bs-json throws`)
    );
  };
}

/**
 * A JavaScript error that passes through one of bs-json's combinators comes out wrapped, as
 * `{ RE_EXN_ID: "JsError", _1: error }`. The runtime lets it pass bare. Compiled handlers take both;
 * a hand-written one that takes only the wrapper would stop catching, so its program stays as it is.
 */
function wrapperDependence({ project, graph }: BsJsonUsers): Objection {
  const handlers = project
    .search("javascript", /RE_EXN_ID[^\n]*(JsError|\$\$Error)/)
    .filter((file) => !isGenerated(file.text))
    .filter((file) => scriptOf(file).nodes.some((node) => takesOnlyWrapper(scriptOf(file), node)))
    .map(({ path }) => ({ path, linked: graph.linkedTo([path]) }));
  return (script) => {
    const handler = handlers.find((it) => it.linked.has(script.file.path));
    const reason = `a handler in ${handler?.path} expects bs-json to wrap JavaScript errors`;
    return handler && new Unsupported(reason, { rule: "wrapped-error" });
  };
}

function takesOnlyWrapper(script: Script, node: t.Node): boolean {
  if (node.type !== "BinaryExpression" || node.left.type !== "MemberExpression") return false;
  const { left, right } = node;
  const namesWrapper =
    stringOf(right) === "JsError" ||
    (right.type === "MemberExpression" && keyOf(right) === "$$Error");
  const exception = script.binding(left.object);
  if (keyOf(left) !== "RE_EXN_ID" || !namesWrapper || exception === undefined) return false;
  if (script.slice(exception.node).includes("internalToOCamlException(")) {
    return exception.node.type === "CatchClause";
  }
  // `wrapped ? e._1 : e` and `if (wrapped) e = e._1` take either.
  const unwraps = script.ancestors(node).some((it) => {
    if (it.type !== "ConditionalExpression") return false;
    const [wrapped, bare] = [messageReadAt(it.consequent), it.alternate];
    return script.binding(wrapped) === exception && script.binding(bare) === exception;
  });
  return !unwraps && exception.constant;
}
