import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { descendants } from "../../../src/languages/javascript/syntax.ts";
import { packageAskedFor, releaseOf } from "../versions.ts";
import type { BsJsonUsers } from "./library.ts";

/** Why some code has to stay, if it is for a release of bs-json that the table does not describe. */
export function unknownRelease(
  users: BsJsonUsers,
  script: Script,
  node: t.Node,
): Unsupported | undefined {
  const { path } = script.file;
  const name = packageAskedFor(users.project, path);
  const release = name === undefined ? undefined : releaseOf(users.project, path, name);
  const writesDict = (it: t.Node): boolean => {
    const member =
      it.type === "MemberExpression" || script.binding(it) ? users.member(script, it) : undefined;
    return member?.module === "Encode" && member.name === "dict";
  };
  const fault =
    release?.hasJsonDict && descendants(node).some(writesDict)
      ? "before bs-json 5, `Encode.dict` took no encoder"
      : release?.fault;
  return fault ? new Unsupported(fault, { rule: "unsupported-version" }) : undefined;
}
