import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import { capturedName } from "../../../../src/languages/rescript/capture.ts";
import { presumed } from "../../../../src/languages/rescript/names.ts";
import { literal } from "../../../../src/languages/rescript/spelling.ts";
import type { Expression } from "../../../../src/languages/rescript/syntax.ts";
import { enclosing, findAll } from "../../../../src/languages/rescript/tree.ts";
import { Code } from "../../../../src/model/code.ts";
import { switchOn } from "../../../../src/model/rescript-code.ts";
import { endOf, type Path } from "../../../../src/read/rescript/evaluation/paths.ts";
import { fingerprintOf, quotePlace } from "../../../../src/read/rescript/evaluation/quoting.ts";
import {
  giveUp,
  input,
  readsInput,
  type Value,
} from "../../../../src/read/rescript/evaluation/values.ts";
import { inexact } from "../../findings.ts";
import { excerptOf, type ReadContext } from "./parts.ts";
import type { Alternative, Style } from "./read-reader.ts";

/** What a reader does with an input that its variant refuses. */
export interface Refusal {
  /** The name under which it needs the input. */
  readonly input: string | undefined;
  readonly code: Code;
}

/** For a `C.fail` it gives the message, and else the user's whole expression. */
export function refusalOf(
  context: ReadContext,
  alternatives: readonly Alternative[],
  refusing: readonly Path[],
  style: Style,
): Refusal {
  if (style === "option") return { input: undefined, code: "None" };
  const { names, source, file } = context.w;
  const messageOf = (node: Expression): Expression =>
    (style === "fails" && applicationOf(node).args[0]?.value) || node;
  const all = refusing.map((path) => {
    const place = endOf(path) ?? inexact("it passes on the error of a codec");
    return { run: path.run, node: place.node, message: { ...place, node: messageOf(place.node) } };
  });
  const [only, second] = alternatives;
  const [first] = all;
  if (!only || !first) return inexact("it refuses nothing");
  if (second) {
    // The error of a `oneOf` is the library's list of what each alternative said.
    const nodes = all.map(({ message: { node, file: at } }) =>
      node.kind === "string" && at === file
        ? node
        : inexact("its alternatives compute their messages"),
    );
    const distinct = nodes.filter(
      (it, index) => nodes.findIndex(({ value }) => value === it.value) === index,
    );
    const text = distinct.map((it) => it.value).join("; ");
    const code = /^[ -~]*$/.test(text)
      ? literal(text)
      : distinct.map((it) => source.slice(it)).join(' ++ "; " ++ ');
    return { input: undefined, code };
  }

  const known = new Map<Value, Code>(only.input ? [[input, only.input.name.text]] : []);
  const shared = attempt(() => {
    const texts = new Set(all.map(({ run, message }) => fingerprintOf(run, message, known)));
    return texts.size === 1 ? quotePlace(first.run, first.message, known) : giveUp();
  });
  const needsInput = readsInput(names, first.message);
  if (!(shared instanceof Unsupported))
    return { input: needsInput ? only.input?.name.text : undefined, code: shared };

  // Its own switch, without the cases that the codec reads, says which refusal it is.
  const body = core(only.fn.body);
  const arms = (body.kind === "switch" ? body.cases : []).filter((it) =>
    all.some(({ node }) => node === core(it.body)),
  );
  const isDirect = all.every(({ node }) => arms.some((it) => core(it.body) === node));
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
  for (const node of [item ?? body.subject, ...arms]) {
    if (findAll(node, "template").some((it) => it.tag && source.slice(it).includes("$")))
      inexact(`${excerptOf(context, node)} names values inside a string`);
    const captured = capturedName(
      names,
      { file, node },
      { file, node: context.statement },
      (_, it) => !!it && it === only.input,
    );
    if (captured) inexact(`${excerptOf(context, captured)} would mean something else in the codec`);
  }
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
