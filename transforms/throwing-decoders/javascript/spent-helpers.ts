// Which helpers, and which of their parameters, the codecs of a round have turned out to need.
import type * as t from "@babel/types";
import { isInert } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { encloses } from "../../../src/languages/javascript/syntax.ts";
import { append } from "../../../src/languages/keyed-lists.ts";
import { isSequence } from "../../../src/model/code.ts";
import type { Key, Model } from "../../../src/model/model.ts";
import { reaches } from "../../../src/model/properties.ts";
import type { Definition, Parameter } from "./definition.ts";
import { isRepeatable } from "./evaluation.ts";
import type { Round } from "./round.ts";

/** A helper that no codec names is ordinary code, or is spent if codecs were read from it. */
export function settleHelpers({ catalogue, planner, decisions, consulted }: Round): void {
  const { definitions } = catalogue;
  const named = new Map<Definition | undefined, Definition[]>();
  const byScript = new Map<Script, Definition[]>();
  for (const it of definitions) append(byScript, it.script, it);
  for (const [node, { script, use }] of planner.moved) {
    const user = byScript
      .get(script)
      ?.findLast((it) => !decisions.spent.has(it) && encloses(it.statement, node));
    const used = byScript
      .get(use.definition.script)
      ?.find((it) => it.statement === use.definition.statement);
    if (used) append(named, user, used);
  }
  /** As the base of a `pick` is. Unless a codec names it, a linter would refuse its own as unused. */
  const isOnlyCopied = ({ script, statement, binding, value, library }: Definition): boolean => {
    const uses = script.references(binding);
    return (
      !!library &&
      statement.type === "VariableDeclaration" &&
      script.isTopLevel(binding) &&
      uses.length > 0 &&
      !uses.some((it) => planner.buffers.of(script).survives(it) || planner.moved.has(it)) &&
      isRepeatable(catalogue, script, value)
    );
  };
  const roots = definitions.filter((it) => it.role === "decoder" && !isOnlyCopied(it));
  const reached = (needs: typeof named): Set<Definition | undefined> => {
    const found = new Set([undefined, ...roots]);
    for (const user of found) for (const it of needs.get(user) ?? []) found.add(it);
    return found;
  };
  const [live, read] = [reached(named), reached(consulted)];
  for (const it of definitions) {
    const isSpent = decisions.spent.has(it);
    const isWrittenOut = isOnlyCopied(it) || (read.has(it) && !it.library);
    if (live.has(it) ? isSpent : !isWrittenOut || !it.script.isTopLevel(it.binding))
      decisions.dismiss(it);
    else if (!live.has(it)) decisions.spend(it);
  }
}

/** Under `--plain`, a codec no longer takes the parameters that only went into messages. */
export function dropLabels(round: Round): void {
  const { catalogue, decisions } = round;
  if (!catalogue.symbols.project.plain) return;
  for (const it of [...catalogue.definitions, ...catalogue.methods]) {
    const model = it.kind === "function" && !decisions.spent.has(it) && round.modelOf(it);
    const labels = model
      ? it.parameters.filter((parameter) => isLabel(round, it, parameter, model))
      : [];
    if (labels.length === 0 || (labels.length === it.parameters.length && it.fn?.typeParameters))
      continue;
    catalogue.add({
      ...it,
      parameters: it.parameters.filter((parameter) => !labels.includes(parameter)),
      labels: [...(it.labels ?? []), ...labels],
    });
    decisions.changed = true;
  }
}

function isLabel(
  { catalogue, planner }: Round,
  definition: Definition,
  { id, index, decodes }: Parameter,
  model: Model,
): boolean {
  const { script } = definition;
  const binding = script.binding(id);
  const isKey = (key: Key | undefined): boolean =>
    key !== undefined && isSequence(key) && key.includes(id.name);
  const readsBy = (it: Model): boolean =>
    it.kind === "at"
      ? it.path.some(isKey)
      : it.kind === "object" && it.members.some((member) => isKey(member.key));
  if (decodes || !binding || reaches(model, readsBy, false)) return false;
  if (script.references(binding).some((it) => planner.buffers.of(script).survives(it)))
    return false;
  const acts = (argument: t.Node | undefined): boolean => !!argument && !isInert(argument);
  return [...catalogue.symbols.scripts].every((user) =>
    user.nodes.every(
      (it) =>
        it.type !== "CallExpression" ||
        !acts(it.arguments[index]) ||
        catalogue.anyUse(user, it.callee)?.definition !== definition,
    ),
  );
}
