import type { Observation } from "../../../../src/findings/finding.ts";
import {
  applicationAround,
  applicationOf,
} from "../../../../src/languages/rescript/application.ts";
import type { Use } from "../../../../src/languages/rescript/names.ts";
import type { Node } from "../../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../../src/languages/rescript/tree.ts";
import { contains, type Edit } from "../../../../src/layout/edit.ts";
import type { Candidate } from "./definitions.ts";
import type { Style } from "./read-reader.ts";

export interface Move {
  readonly edits: Edit[];
  readonly observations: Observation[];
}

/** Whether a new name beside a definition can be seen at one of its uses, which may be edited. */
export function canFollow({ file, node, certain, sealed }: Use): boolean {
  return node.kind === "identifier" && certain && !sealed && file.editable;
}

/** The edits that put the codec where a function was called, or was handed to a combinator. */
export function moveUse(
  { role, setting, definition }: Candidate,
  style: Style | undefined,
  { file, node }: Use,
  codec: string,
  runtime: () => string,
): Move | undefined {
  if (node.kind !== "identifier" || style === "option" || style === "result") return undefined;
  const name = file.text.slice(node.start, node.path.name.start) + codec;
  const replace = ({ start, end }: Pick<Node, "start" | "end">, text: string): Edit => ({
    start,
    end,
    text,
  });
  const place = { file: file.path, offset: node.start };
  const message = `This use of \`${definition.name.text}\` moves to its codec.`;
  const observations: Observation[] = [{ ...place, rule: "use", message }];

  const around = node.parent?.kind === "argument" ? node.parent.parent : undefined;
  const combinator = around?.kind === "call" && setting.sketches.runtimeCall(file, around)?.name;
  const adapter = role === "writer" ? "writer" : style === "fails" && "fromThrowing";
  if (around && adapter && combinator === adapter)
    return { edits: [replace(around, name)], observations };

  const whole = applicationAround(node);
  const [only, second] = applicationOf(whole).args;
  if (!only || second || only.label || only.value.kind === "placeholder") return undefined;
  const isPiped = whole.kind === "pipe" && whole.right === node;
  const [first] = whole.kind === "call" && whole.callee === node && !whole.dotted ? whole.args : [];
  if (!isPiped && !first) return undefined;
  const run = `${runtime()}.${role === "writer" ? "encode" : "decodeOrThrow"}`;
  if (role === "reader" && !ancestorsOf(whole).some(catches(whole))) {
    const text = `\`${definition.name.text}\` still throws on bad data here.`;
    observations.push({ ...place, rule: "still-throws", message: text });
  }
  if (
    isPiped &&
    whole.left.kind === "identifier" &&
    !/\/[/*]/.test(file.text.slice(whole.start, whole.end))
  ) {
    const value = file.text.slice(whole.left.start, whole.left.end);
    return { edits: [replace(whole, `${run}(${name}, ${value})`)], observations };
  }
  const edits = first
    ? [replace(node, run), replace({ start: first.start, end: first.start }, `${name}, `)]
    : [replace(node, `${run}(${name}, _)`)];
  return { edits, observations };
}

function catches(call: Node): (node: Node) => boolean {
  return (node) =>
    (node.kind === "try" && contains(node.body, call)) ||
    (node.kind === "switch" &&
      contains(node.subject, call) &&
      node.cases.some((it) => it.pattern.kind === "exceptionPattern"));
}
