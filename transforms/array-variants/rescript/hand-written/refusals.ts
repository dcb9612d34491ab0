import { core } from "../../../../src/languages/rescript/application.ts";
import { presumed } from "../../../../src/languages/rescript/names.ts";
import { literal } from "../../../../src/languages/rescript/spelling.ts";
import type { Expression } from "../../../../src/languages/rescript/syntax.ts";
import { enclosing } from "../../../../src/languages/rescript/tree.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { Code } from "../../../../src/model/code.ts";
import { switchOn } from "../../../../src/model/rescript-code.ts";
import { inexact } from "../../findings.ts";
import type { Leaf } from "./branches.ts";
import { assertInScope, type ReadContext } from "./parts.ts";
import type { Alternative } from "./read-reader.ts";

/** What a reader does with an input that its variant refuses. */
export interface Refusal {
  /** The name under which it needs the input. */
  readonly input: string | undefined;
  readonly code: Code;
}

/** With `isMessage`, it gives the message of a `C.fail`, and else the user's whole expression. */
export function refusalOf(
  context: ReadContext,
  alternatives: readonly Alternative[],
  refusing: readonly Leaf[],
  isMessage: boolean,
): Refusal {
  const { sketches, source, names } = context;
  const messageOf = (node: Expression): Expression =>
    (isMessage && sketches.readCall(source.file, node)?.args[0]) || node;
  const all = [...new Set(refusing.map((it) => messageOf(it.node)))];
  const [only, second] = alternatives;
  const [first] = all;
  if (!only || !first) return inexact("it refuses nothing");
  if (second) {
    // The error of a `oneOf` is the library's list of what each alternative said.
    const messages = all.map((it) =>
      it.kind === "string" ? it.value : inexact("its alternatives compute their messages"),
    );
    const isPlain = messages.every((it) => /^[ -~]*$/.test(it));
    const joined = isPlain
      ? literal([...new Set(messages)].join("; "))
      : all.map((it) => source.slice(it)).join(' ++ "; " ++ ');
    return { input: undefined, code: joined };
  }

  const mentionsInput = (code: Expression): boolean =>
    !!only.input && names.usesOf(only.input).some((it) => contains(code, it.node));
  const body = core(only.fn.body);
  const arms =
    body.kind === "switch"
      ? body.cases.filter((it) => refusing.some(({ node }) => node === core(it.body)))
      : [];
  const isNamed = (code: Expression): boolean =>
    refusing.some(({ known }) =>
      [...known.names.keys()].some(
        (it) => it !== only.input && names.usesOf(it).some((use) => contains(code, use.node)),
      ),
    );
  if (all.every((it) => source.slice(it) === source.slice(first) && !isNamed(it))) {
    assertInScope(context, first, (it) => it === only.input);
    return {
      input: mentionsInput(first) ? only.input?.name.text : undefined,
      code: Code.source(first),
    };
  }

  // Its own switch, without the cases that the codec reads, says which refusal it is.
  const isDirect = refusing.every(({ node }) => arms.some((it) => core(it.body) === node));
  if (
    body.kind !== "switch" ||
    !isDirect ||
    arms.some((it) => it.pattern.kind === "exceptionPattern")
  )
    return inexact("it chooses between its errors in several steps");
  const takesValue = presumed(names.resolve(source.file, core(body.subject)));
  const isParameter =
    takesValue?.kind === "definition" &&
    enclosing(takesValue.node, "parameter")?.parent === only.fn;
  const { item } = only;
  if (item && !isParameter) inexact("it chooses between its errors in several steps");
  for (const it of [item ?? body.subject, ...arms])
    assertInScope(context, it, (name) => name === only.input);
  const name = only.input?.name.text ?? source.freeName("json", "input");
  const code = switchOn(
    item ? Code.runtime("decodeOrThrow", [Code.source(item), name]) : Code.source(body.subject),
    arms.map(({ pattern, guard, body: arm }) => ({
      pattern: Code.source({ start: pattern.start, end: (guard ?? pattern).end }),
      body: Code.source(messageOf(core(arm))),
    })),
  );
  return { input: name, code };
}
