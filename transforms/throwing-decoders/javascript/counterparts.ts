import type * as t from "@babel/types";
import { Code } from "../../../src/model/code.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { kindOf, rowOf } from "./libraries/library.ts";
import { keepsResultType } from "./result-calls.ts";
import type { Translator } from "./translator.ts";

/** The runtime's function, class or type, in place of a name for the library's. */
export function counterpartAt(from: Translator, node: t.Node): Code | undefined {
  const { script, round } = from;
  const member = round.catalogue.member(script, node);
  if (!member || script.parent(node)?.type === "ExportSpecifier") return undefined;
  const isPorted = kindOf(member) === "errorClass" && round.errors.portsClass(member.library);
  const name = isPorted ? member.name : rowOf(member.library.counterparts, member.name);
  if (name === undefined || keepsResultType(round, member)) return undefined;
  const message = `\`${script.slice(node)}\` moves to the runtime's \`${name}\`.`;
  const code = Code.runtime(name);
  return from.place.inCodec
    ? code
    : Code.noted(code, finding(siteOf(script, node), "use", message));
}
