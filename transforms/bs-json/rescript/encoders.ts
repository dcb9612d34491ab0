import { applicationOf } from "../../../src/languages/rescript/application.ts";
import type { Use } from "../../../src/languages/rescript/names.ts";
import type { LetBinding, Node, Type } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../../src/languages/rescript/tree.ts";
import type { LegacyFunction } from "../../../src/plan/rescript/front-end.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { isPlain } from "./definitions.ts";
import { convention, migration } from "./library.ts";
import { entriesOf } from "./plain-functions.ts";

/** A function that may write JSON. It is replaced only if it merges into a decoder. */
export interface Encoder extends LegacyFunction {
  /** The type that was written for what it is given. */
  readonly inputType: Type | undefined;
  /** Its keys, where it is a single `object_` of known ones. */
  readonly keys: readonly string[] | undefined;
}

/** The functions that use the library's encoders, and those beside a decoder that are named as one. */
export function findEncoders(round: Round): Encoder[] {
  const uses: Pick<Use, "file" | "node">[] = [...round.recogniser.mentions.values()].filter((it) =>
    it.path.startsWith("Json.Encode."),
  );
  const bindings = new Map<LetBinding, SourceFile>();
  for (const { file, node } of uses) {
    const binding = ancestorsOf(node).findLast((it) => it.kind === "letBinding");
    if (binding) bindings.set(binding, file);
  }
  for (const { file, group } of round.functions) {
    const items: readonly Node[] = is(group.parent, "file", "structure") ? group.parent.items : [];
    for (const binding of items.flatMap((it) => (it.kind === "let" ? it.bindings : []))) {
      const name = binding.pattern.kind === "variablePattern" ? binding.pattern.name.text : "";
      if (/encode|to_?json/i.test(name)) bindings.set(binding, file);
    }
  }
  return [...bindings].flatMap(([binding, file]) => encoderAt(round, file, binding) ?? []);
}

function encoderAt(round: Round, file: SourceFile, binding: LetBinding): Encoder | undefined {
  const { names, recogniser, decisions } = round;
  const { value, parent: group, pattern } = binding;
  const old = pattern.kind === "variablePattern" && names.definitionAt(file, binding, "value");
  if (!value || !old || group?.kind !== "let" || !is(group.parent, "file", "structure"))
    return undefined;
  if (decisions.stays(file, binding) || round.byBinding.has(binding)) return undefined;
  const peeled = recogniser.peel(value);
  const lambda = peeled.kind === "function" ? peeled : undefined;
  const all = lambda?.parameters ?? [];
  if (lambda && (!isPlain(lambda) || lambda.dotted || all.length === 0)) return undefined;
  const parameters = all.slice(0, -1);
  if (all.some((it) => it.label) || parameters.some((it) => it.pattern.kind !== "variablePattern"))
    return undefined;
  const input = all.at(-1);
  const { type } = binding;
  const declared =
    type?.kind === "functionType"
      ? type.parameters[parameters.length]?.type
      : type?.kind === "typeReference"
        ? type.args[0]
        : undefined;
  const {
    callee,
    args: [list],
  } = applicationOf(lambda?.body ?? value, recogniser.peel);
  const isObject = recogniser.pathOf(callee) === "Json.Encode.object_" && parameters.length === 0;
  const entries = isObject && list ? entriesOf(round.rewriterOf(file), list.value) : undefined;
  return {
    file,
    old,
    group,
    binding,
    direction: "encode",
    convention,
    migration,
    lambda,
    parameters,
    codecParameters: new Set(parameters),
    input,
    inputType: input?.type ?? declared,
    keys: entries?.map(([key]) => key),
    read: () => undefined,
  };
}
