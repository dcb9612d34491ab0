// `Recodec.Flat.decodeError` is a record of `path`, `message` and `value`. It becomes `S.error`, so code
// that reads or builds one has to change too, though it need not name the runtime.
import { operationCode } from "../../emit/sury/operations.ts";
import { Unsupported } from "../../findings/unsupported.ts";
import { presumed } from "../../languages/rescript/names.ts";
import { leadsTo } from "../../languages/rescript/reachability.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { Expression, Node, NodeOf } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, enclosing, findAll, is, unwrap } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Runtime } from "./runtime.ts";
import type { Rewrite, Setting } from "./uses.ts";

export type FlatUse = NodeOf<"fieldAccess" | "recordPattern" | "record">;

const labels = ["path", "message", "value"];

export function flatUsesIn(runtime: Runtime, file: SourceFile): FlatUse[] {
  const isFlatName = (at: SourceFile, node: Node): boolean =>
    /^(decodeFlat|Flat\.|fromResult|fromPair)/.test(runtime.nameOf(at, node) ?? "");
  /** Whether code leads to a flat error that no `bridgeFlat` has given a library's type. */
  const isFlat = (code: Node): boolean =>
    leadsTo(runtime.names, file, code, (at, node) => {
      if (is(node, "call") && runtime.nameOf(at, node.callee) === "bridgeFlat") return "skip";
      return isFlatName(at, node);
    });
  /** Whether a pattern, or the variable that it binds, stands for a flat error. */
  const standsForOne = (pattern: Node): boolean => {
    const { parent } = pattern;
    if (is(parent, "aliasPattern")) return standsForOne(parent);
    const type = is(parent, "constraintPattern", "parameter", "letBinding")
      ? parent.type
      : undefined;
    if (type) return runtime.nameOf(file, type) === "Flat.decodeError";
    if (is(parent, "constructPattern") && parent.path.name.text === "Error") {
      const subject = enclosing(parent, "switch")?.subject;
      return !!subject && (isFlat(subject) || isGiven(subject));
    }
    const call = is(parent, "parameter") ? enclosing(parent, "call") : undefined;
    const isMapping = is(call?.callee, "identifier") && call.callee.path.name.text === "mapError";
    return !!call && isMapping && isFlat(is(call.parent, "pipe") ? call.parent : call);
  };
  /** Whether a result comes from a parameter of a function that is given or declares a flat one. */
  const isGiven = (subject: Expression): boolean =>
    ancestorsOf(subject).some((it) => {
      if (!is(it, "letBinding") || !is(it.value, "function")) return false;
      const fn = runtime.names.definitionAt(file, it, "value");
      const calls = fn ? runtime.names.usesOf(fn) : [];
      return (
        findAll(it, "typeReference").some((type) => isFlatName(file, type)) ||
        calls.some(
          ({ file: at, node }) =>
            at === file && is(node.parent, "call") && node.parent.args.some(isFlat),
        )
      );
    });
  const isOne = (value: Expression): boolean => {
    const meaning = presumed(runtime.names.resolve(file, unwrap(value)));
    return (
      is(unwrap(value), "identifier") &&
      meaning?.kind === "definition" &&
      standsForOne(meaning.node)
    );
  };
  return findAll(sourceOf(file).tree, "fieldAccess", "recordPattern", "record").filter((node) => {
    const fields = is(node, "fieldAccess") ? [node] : node.fields;
    if (fields.length === 0 || !fields.every((it) => labels.includes(it.path.name.text)))
      return false;
    if (fields.some((it) => isFlatName(file, it))) return true;
    if (is(node, "fieldAccess")) return isOne(node.record);
    if (is(node, "recordPattern")) return standsForOne(node);
    const isOwn = fields.every((it) => runtime.names.resolve(file, it).kind === "definition");
    if (node.spread) return !isOwn && isOne(node.spread.value);
    const definition = ancestorsOf(node).findLast((it) => is(it, "letBinding"));
    return !isOwn && fields.length === labels.length && !!definition && isFlat(definition);
  });
}

export function flatRewrites(use: FlatUse, { file, sury }: Setting): Rewrite[] {
  const read = (label: string, error: Code): Code =>
    operationCode({ name: `Flat.${label}`, args: [error] }, sury);
  if (is(use, "fieldAccess"))
    return [{ range: use, code: read(use.path.name.text, Code.source(use.record)) }];
  if (is(use, "record")) {
    const args = ["message", "value", "path"].map((label) => {
      const field = use.fields.find((it) => it.path.name.text === label);
      return field ? Code.source(field.value) : read(label, Code.source(use.spread?.value ?? use));
    });
    return [{ range: use, code: operationCode({ name: "Flat.decodeError", args }, sury) }];
  }
  const arm = enclosing(use, "case");
  const body = arm && !arm.guard && use.end <= arm.pattern.end ? arm.body : undefined;
  const fields = use.fields.filter((it) => !is(it.pattern, "anyPattern"));
  if (
    !body ||
    is(arm?.pattern, "orPattern") ||
    fields.some((it) => !is(it.pattern, "variablePattern"))
  )
    throw new Unsupported(
      "it matches on the path, message or value of an error, which Sury's has in another form",
    );
  const error = sourceOf(file).freeName("error", "failure");
  const lets = fields.map((it): Code => [
    "let ",
    Code.source(it.pattern),
    " = ",
    read(it.path.name.text, error),
  ]);
  const gap = /\s*$/.exec(file.text.slice(0, body.start))?.[0] ?? "";
  const isOnOwnLine = gap.includes("\n");
  const lines = [lets.map((it) => [it, Code.newline]), Code.source(body)];
  return [
    { range: use, code: fields.length > 0 ? error : "_" },
    isOnOwnLine
      ? { range: body, code: lines }
      : {
          range: { start: body.start - gap.length, end: body.end },
          code: Code.indented([Code.newline, lines]),
        },
  ];
}
