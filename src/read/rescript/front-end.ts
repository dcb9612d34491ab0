import { qualifiedName } from "../../languages/rescript/tree.ts";
import type { FrontEnd } from "../../plan/rescript/front-end.ts";
import type { Migration } from "../../transform/transform.ts";
import { calleeOf, readDecoder } from "./combinators.ts";
import { readAsOption } from "./declarative.ts";
import { findDecoders } from "./definitions.ts";
import { findEncoders, type Encoder } from "./encoders.ts";
import { evaluateInvocation } from "./evaluation/decoders.ts";
import { bodyModel } from "./functions.ts";
import { migration, type Library, type LibraryFrontEnd } from "./library.ts";
import { mergeEncoders } from "./merging.ts";
import { readerCall } from "./reader-calls.ts";

/** All that the planner asks about a library of combinators, answered from its table. */
export function frontEndFor(
  library: Library,
  uses: Pick<FrontEnd, "names" | "mentions">,
): LibraryFrontEnd {
  let unmerged: readonly Encoder[] = [];
  return {
    library,
    names: uses.names,
    mentions: uses.mentions,
    exception: library.exception,
    findFunctions: (round) => findDecoders(round, library),
    combinatorAt: (mention) => calleeOf(library.rowAt(mention)),
    pair: (round) => void (unmerged = mergeEncoders(round, findEncoders(round, library))),
    complete: () => ({ migrations: unmerged.map(rewrittenInPlace) }),
    evaluate: evaluateInvocation,
    readDecoder,
    readBody: bodyModel,
    readAt: readAsOption,
    rewriteCall: (w, node, { invocation, subject, model }) => {
      const reader =
        invocation.callee.direction === "decode" && w.readerOf(w.recogniser.peel(subject));
      return reader ? readerCall(w, reader, node, model) : undefined;
    },
  };
}

/** An encoder that keeps its name and stays a function, for `verify` to run all the same. */
function rewrittenInPlace({ file, binding, old }: Encoder): Migration {
  const name = qualifiedName(binding, old.name.text);
  return {
    file: file.path,
    offset: binding.start,
    direction: "encode",
    before: name,
    after: name,
    failure: "throws",
    parameters: 0,
    model: { kind: "writer", code: name },
    ...migration,
  };
}
