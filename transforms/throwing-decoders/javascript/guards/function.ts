import type { Model } from "../../../../src/model/model.ts";
import { cast } from "../callbacks.ts";
import { unmarked } from "../libraries/json-decoder.ts";
import { givesNothing, resultTypeOf } from "../signature.ts";
import type { Translator } from "../translator.ts";
import { decodedType } from "../types.ts";
import { Flow } from "./flow.ts";
import { giveUp, InputNames, NotDeclarative, type Subject } from "./input.ts";
import { keptWhole, readerOf } from "./reader.ts";

/** The model of a function that decodes: combinators where they are exact, or else its own body. */
export function readFunction(from: Translator, subject: Subject): Model {
  // A codec would add the keys that the function itself reads to the path of a failure.
  if (from.round.errors.needsPaths(from.script, subject.fn) && !from.forwards(subject.fn))
    return keptWhole(from, subject);
  try {
    return unmarked(declarative(from, subject));
  } catch (error) {
    if (!(error instanceof NotDeclarative)) throw error;
    return readerOf(from, subject);
  }
}

function declarative(from: Translator, subject: Subject): Model {
  const { fn, definition } = subject;
  const typing = { imprecise: false };
  const flow = new Flow(new InputNames(from, subject), [], typing);
  const checksOnly = givesNothing(fn);
  // Only a definition's callers are known not to look at the undefined that it gave.
  if (checksOnly && !definition) giveUp();
  const model =
    fn.body.type === "BlockStatement" ? flow.run(fn.body.body, checksOnly) : flow.giving(fn.body);
  const type = resultTypeOf(fn) ?? decodedType(definition?.id.typeAnnotation);
  if (!from.script.typescript) return model;
  if (!type) return typing.imprecise && !checksOnly ? giveUp() : model;
  return typing.imprecise || !definition ? cast(from, model, type) : model;
}
