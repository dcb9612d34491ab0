import type * as t from "@babel/types";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import { encloses, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { nameOfFunction, subjectOfName } from "../../../src/languages/javascript/top-level.ts";
import { Code } from "../../../src/model/code.ts";
import { reference, type Model } from "../../../src/model/model.ts";
import { successorName } from "../../../src/model/naming.ts";
import { formOf, partsOf } from "../../../src/model/properties.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { swallowed } from "./functions.ts";
import type { Reading } from "./reading.ts";

/**
 * Reads a decoder out of the middle of a function. One that is more than a line, and needs nothing
 * of that function, gets a name at the top of the file, so that it is built once.
 */
export function readHoisted(
  code: t.Node,
  input: Binding,
  reading: Reading,
  read: (reading: Reading) => Model | undefined,
): Model | undefined {
  const { script } = reading;
  const statement = script.topStatement(code);
  const fn = script.enclosingFunction(code);
  const inPlace = read(reading);
  if (!inPlace || !isLarge(inPlace) || !fn || !canLeave(code, input, reading)) return inPlace;
  const model = read({ ...reading, builtAt: statement });
  if (!model) return inPlace;
  const owner = nameOfFunction(script, fn) ?? "decode";
  const subject =
    typeof owner === "string"
      ? subjectOfName(script, owner)
      : subjectOfName(script, owner.name, script.binding(owner));
  const name = successorName(subject, false);
  const message = "These reads become a codec of their own.";
  const definition = {
    ...finding(siteOf(script, code), "definition", message),
    form: formOf(model),
  };
  const link: Code = { kind: "hoisted", name, model, ...rangeOf(code) };
  return reference(Code.noted(link, definition, ...swallowed(reading, code, model)), { model });
}

function isLarge(model: Model): boolean {
  return model.kind === "object" || model.kind === "reader" || partsOf(model).some(isLarge);
}

function canLeave(code: t.Node, input: Binding, reading: Reading): boolean {
  const { script, temporaries, loadOrder, users } = reading;
  if (reading.owner || reading.inDecoder) return false;
  const closed = temporaries.expanded(code).every((node) => {
    if (/^(ThisExpression|Super)$/.test(node.type) || script.isGlobal(node, "arguments"))
      return false;
    const binding = script.binding(node);
    if (!binding || binding === input || script.isTopLevel(binding)) return true;
    const holders = [code, ...[...temporaries.all.values()].map((it) => it.statement)];
    const own = holders.some((it) => encloses(it, binding.identifier));
    return own || users.member(script, node) !== undefined;
  });
  return closed && !loadOrder.isNeededEarly(script, script.topStatement(code));
}
