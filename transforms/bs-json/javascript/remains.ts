import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stringOf } from "../../../src/languages/javascript/syntax.ts";
import { outsideUser } from "../dependents.ts";
import { exceptions, isBridge, type Exception } from "./bridge.ts";
import { exceptionByName, type BsJsonUsers, type LibraryModule } from "./library.ts";
import type { Reading } from "./reading.ts";

/** How ReScript, Reason and OCaml name the library's modules. */
const inSource: Readonly<Record<Exception["module"], RegExp>> = {
  Decode: /(?<![\w.])(Json\.Decode|Json_decode)\b|\bopen!? Json\s/,
  Json: /(?<![\w.])Json\.(parseOrRaise|ParseError)\b|\bopen!? Json\s/,
};

export interface Remainder {
  readonly node: t.Node;
  readonly module: LibraryModule | undefined;
  /** It is a string or a pattern with the name of one of the library's exceptions. */
  readonly byName?: boolean;
}

type Shared = Pick<Reading, "users" | "planner" | "remains">;

/** What still needs the library in a file, apart from the bridge of an earlier run. */
export function remaindersIn(script: Script, { users, planner, remains }: Shared): Remainder[] {
  const uses = remains.usesIn(script).map((node) => ({
    node,
    module: users.member(script, node)?.module ?? users.imported(script, stringOf(node) ?? ""),
  }));
  const names = (exceptionByName.test(script.text) ? script.nodes : []).flatMap(
    (node): Remainder[] => {
      const isText = stringOf(node) !== undefined || node.type === "RegExpLiteral";
      const named = isText && /(Decode|Parse)Error/.exec(script.slice(node));
      if (!named || !exceptionByName.test(script.slice(script.enclosingStatement(node)))) return [];
      const module = named[1] === "Parse" ? "Json" : "Decode";
      return planner.buffers.of(script).survives(node) ? [{ node, module, byName: true }] : [];
    },
  );
  return [...uses, ...names].filter(
    (it) => !isBridge(script.topStatement(it.node), { script, planner }),
  );
}

export function reportRemainders(
  script: Script,
  left: readonly Remainder[],
  { remains }: Shared,
): void {
  for (const { node, byName } of left) {
    const reason = byName
      ? "a handler knows bs-json's exception by this name"
      : "it passes a part of bs-json on to code that cannot be seen";
    remains.report(script, reason, [node]);
  }
}

/** Why a file has to bridge an exception, or undefined where nothing legacy can meet its failures. */
export function bridgeReasons(
  users: BsJsonUsers,
  remainders: ReadonlyMap<Script, readonly Remainder[]>,
): (path: string, exception: Exception) => string | undefined {
  const { project, graph } = users;
  const unparsed = users.unparsed();
  const linked = new Map(
    exceptions.map((exception) => {
      const { module } = exception;
      const scripts = [...remainders].filter(([, left]) => left.some((it) => it.module === module));
      const sources = [
        ...project.search("rescript", inSource[module]),
        ...project.search("reason", inSource[module]),
      ].filter(({ path }) => !/(^|\/)Json(_decode|_encode)?\.\w+$/.test(path));
      const files = [...scripts.map(([script]) => script.file), ...unparsed, ...sources];
      return [exception, graph.linkedTo(files.map((it) => it.path))];
    }),
  );
  return (path, exception) => {
    if (!project.complete) return "Files that are not part of this run may still use bs-json";
    if (linked.get(exception)?.has(path)) return "Some code still uses bs-json";
    const outside = outsideUser(project, path);
    return outside && `bs-json is shared with ${outside}`;
  };
}
