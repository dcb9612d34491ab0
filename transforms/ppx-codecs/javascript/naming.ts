import { nameApart } from "../../../src/languages/javascript/holes.ts";
import { moduleName } from "../../../src/languages/javascript/modules/graph.ts";
import { isPlainFunction, isVariableName } from "../../../src/languages/javascript/syntax.ts";
import { camelCase } from "../../../src/model/naming.ts";
import {
  roleOf,
  type Adapter,
  type Definition as Planned,
  type Original,
} from "../../../src/plan/javascript/definition.ts";
import { slotsHolding } from "../../../src/plan/javascript/uses.ts";
import type { Coder } from "./coders.ts";
import { directionsOf, type Definition } from "./definitions.ts";

/**
 * The compiler flattens submodules, and numbers the names that then clash. Their codecs take the
 * submodule's name instead: `status_decode$1` of `Search` gives `searchStatusCodec`.
 */
export function subjectIn(file: readonly Definition[], definition: Definition): string {
  const [{ script, binding, type }] = definition.coders;
  const module = slotsHolding(script, binding)[0]?.name;
  const isShared = file.some((it) => it !== definition && it.coders[0].type === type);
  const words =
    type === "t" ? [module ?? moduleName(script.file.path)] : [isShared ? module : undefined, type];
  return camelCase([...new Set(words.map((it) => it && camelCase(it)))].join(" ")) || "value";
}

/** A definition in the planner's terms. */
export function plannedOf(definition: Definition, adapter: Adapter): Planned {
  const { script, statement, coders, signature } = definition;
  const [first, ...others] = coders;
  const originalOf = (coder: Coder): Original => {
    const given = isPlainFunction(coder.value) ? coder.value.params : [];
    const operands = signature.parameters.map((it, index) => ({
      name: given[index] ? script.slice(given[index]) : `${coder.direction}r_${it}`,
      isCodec: true,
    }));
    return { ...coder, adapter, operands, isStaged: signature.staged };
  };
  const role = roleOf(directionsOf(definition));
  const code = coders.map((it) => script.slice(it.statement));
  const parameters = signature.parameters.map((it) =>
    nameApart(isVariableName(it) ? it : `${it}Codec`, "C", ...code),
  );
  return {
    script,
    statement,
    name: "",
    originals: [originalOf(first), ...others.map(originalOf)],
    target: {},
    role,
    parameters: parameters.length > 0 ? parameters : undefined,
    // Inside a submodule, the type's own name is enough.
    key: first.type === "t" ? role.toLowerCase() : first.type + role,
  };
}
