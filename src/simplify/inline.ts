// A project's own combinator, such as `maybeField(key, decoder)`, is evaluated where it is used.
import { Code, isKind } from "../model/code.ts";
import { reference, type Key, type Model, type Target } from "../model/model.ts";
import { mayGiveNone, reaches, required, runsUserCode } from "../model/properties.ts";
import { at } from "../simplify/record.ts";

/**
 * Whether a generic definition only says how a key is read: it takes the key, uses each parameter once,
 * and holds none of the user's code. Any other, such as `page(item)`, is an idea with a name of its own.
 */
export function isCombinator({ model, parameters = [] }: Target): boolean {
  const seen: string[] = [];
  const same = (name: string): Code => (seen.push(name), { kind: "parameter", name });
  return (
    parameters.length > 0 &&
    model !== undefined &&
    substituted(model, same) !== undefined &&
    reaches(
      model,
      (it) => it.kind === "at" && it.path.some((key) => isKind(key, "parameter")),
      false,
    ) &&
    String(seen.toSorted()) === String(parameters.toSorted())
  );
}

/** What a combinator is for these arguments. They must have no effect, as they may run later or never. */
export function inlined(target: Target, args: readonly Code[]): Model | undefined {
  const { model, parameters = [] } = target;
  if (model === undefined || !isCombinator(target)) return undefined;
  return substituted(model, (name) => args[parameters.indexOf(name)] ?? "undefined");
}

/** Undefined for a model that names anything but its parameters, and so cannot leave its place. */
function substituted(model: Model, argument: (name: string) => Code): Model | undefined {
  const item = "item" in model ? substituted(model.item, argument) : undefined;
  switch (model.kind) {
    case "primitive":
      return model;
    case "reference": {
      const code = isKind(model.code, "parameter") ? argument(model.code.name) : undefined;
      return isKind(code, "codec") ? code.model : code === undefined ? undefined : reference(code);
    }
    case "wrapper":
      if (!item || model.fallback !== undefined || model.note !== undefined) return undefined;
      // These three were for an item that was not known.
      if (model.name === "wrappingErrors" && !runsUserCode(item)) return item;
      if (model.name === "required") return required(item);
      return model.name === "some" && !mayGiveNone(item) ? item : { ...model, item };
    case "at": {
      const path = model.path.map((it) =>
        typeof it === "string" ? it : keyOf(valueOf(it, argument)),
      );
      if (!item || model.loose || !path.every((it) => it !== undefined)) return undefined;
      return at(path, item);
    }
    case "withDefault":
    case "withFallback": {
      const value = valueOf(model.value, argument);
      const perUse = model.perUse && !isKind(value, "literal");
      return item && value !== undefined ? { ...model, item, value, perUse } : undefined;
    }
    default:
      return undefined;
  }
}

function valueOf(code: Code, argument: (name: string) => Code): Code | undefined {
  if (isKind(code, "parameter")) return argument(code.name);
  if (isKind(code, "literal")) return code;
  if (!isKind(code, "function") || code.parameters.length > 0) return undefined;
  // A default is put off with a function only because it might have been a function itself.
  const body = valueOf(code.body, argument);
  return body === undefined || isKind(body, "literal") ? body : Code.fn([], body);
}

function keyOf(code: Code | undefined): Key | undefined {
  if (isKind(code, "literal") && typeof code.value === "string") return code.value;
  // As a key, a bare string is the key itself, and not a name.
  return typeof code === "string" ? [code] : code;
}
