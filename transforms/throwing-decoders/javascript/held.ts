// What is known to stay before any of it is read.
import type { Catalogue } from "./catalogue.ts";
import { SharedCause } from "./causes.ts";
import type { Decisions } from "./decisions.ts";
import { describe } from "./definition.ts";
import type { LibraryErrors } from "./library-errors.ts";

/** Leaves each definition that holds something which its library's table says that no adapter can run. */
export function leaveSpoiled(catalogue: Catalogue, decisions: Decisions): void {
  const spoiled = catalogue.definitions.flatMap((definition) => {
    const { library, script, value, statement } = definition;
    const parts = library?.spoils ? catalogue.partsOf(new Map([[value, script]])) : [];
    const causes = parts.filter((it) => library?.spoils?.(it.script, it.node));
    const own = causes.find((it) => it.script.ancestors(it.node).includes(statement));
    const reason =
      own && `${describe(own.node, script.text)} ${library?.spoils?.(script, own.node)}`;
    return causes.length > 0 ? [{ definition, reason }] : [];
  });
  for (const { definition, reason } of spoiled) decisions.leave(definition, reason);
}

/** Leaves the calls whose handlers need the library's own error. One handler costs one finding. */
export function leaveCallsForOwnErrors(
  catalogue: Catalogue,
  errors: LibraryErrors,
  decisions: Decisions,
): void {
  const { symbols } = catalogue;
  if (!symbols.libraries.some((it) => it.error.lacks && symbols.usersOf(it).length > 0)) return;

  for (const script of symbols.scripts) {
    for (const node of script.nodes) {
      const run = catalogue.runOf(script, node);
      const library = run?.runner.throws && catalogue.libraryOf(script, run.callee);
      const cause = library && errors.needOfOwnError(library, script, node);
      if (cause) decisions.leaveCode(script, node, new SharedCause(cause));
    }
  }
}
