import { isPreamble } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import type { Mention } from "../../../src/plan/rescript/front-end.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { outsideUser } from "../dependents.ts";
import { decodeError, parseError } from "./library.ts";
import type { LibraryUses } from "./mentions.ts";

/** JavaScript that compares the name of a ReScript exception, which only the library's own has. */
function identityOf(name: string): RegExp {
  return new RegExp(
    `RE_EXN_ID\\b[^\\n]*["'\`/][\\w.\\\\^-]*\\b${name}|["'\`]Json(_decode)?\\.${name}(?<!create\\(".*)`,
  );
}

const bridges = [
  {
    name: "bridge",
    identity: identityOf("DecodeError"),
    exception: decodeError,
    sharers: /\bDecode\b|_decode\b|^Json$/,
  },
  {
    name: "bridgeParse",
    identity: identityOf("ParseError"),
    exception: parseError,
    sharers: /\b(parseOrRaise|ParseError)\b|^Json$/,
  },
];

/** A file that uses the library, but is in Reason or OCaml or cannot be parsed. */
export interface UnreadFile {
  readonly path: string;
  readonly text: string;
  readonly editable: boolean;
}

/** What still uses the library. */
export interface Leftovers {
  readonly mentions: ReadonlySet<Mention>;
  /** The bridges whose exception that code may raise or handle. */
  readonly shared: ReadonlySet<string>;
}

export function leftoversOf(left: readonly Mention[], unread: readonly UnreadFile[]): Leftovers {
  const texts = [...left.map((it) => it.path), ...unread.map((it) => it.text)];
  const shared = bridges.filter(({ sharers }) => texts.some((it) => sharers.test(it)));
  return { mentions: new Set(left), shared: new Set(shared.map((it) => it.name)) };
}

/**
 * While legacy code remains, its exceptions and the runtime's have to be the same. Adds the lines that
 * a file lacks for that, and removes those that it no longer needs. Returns true if it then has any.
 */
export function updateBridges(
  w: Rewriter,
  uses: LibraryUses,
  { mentions: left, shared }: Leftovers,
): boolean {
  const { file, source } = w;
  const outside = outsideUser(uses.project, file.path);
  const standing = source.tree.items.filter((item) => uses.bridges.has(item));
  const body = source.tree.items.find((item) => !isPreamble(item)) ?? source.tree;
  let isBridged = false;
  for (const { name, identity, exception, sharers } of bridges) {
    const handler = w.round.exposure.scripts.mentioning(identity);
    const reason =
      (shared.has(name) && "Some code still uses bs-json") ||
      (outside && `bs-json is shared with ${outside}`) ||
      (handler && `\`${handler}\` knows the exception by its name`) ||
      (!uses.project.complete && "Files that are not part of this run may still use bs-json");
    const line = standing.find((item) => uses.bridges.get(item)?.name === name);
    const wasUser = uses
      .mentionsIn(file)
      .some(
        (it) =>
          it.path !== "Json" &&
          sharers.test(it.path) &&
          it.node.kind !== "modulePath" &&
          !left.has(it),
      );
    if (line && !reason) w.round.obsolete.add(line);
    if (!reason || !(line || wasUser) || file.path.endsWith("i")) continue;
    isBridged = true;
    if (line) continue;
    // After `open Js`, `Json` is another module.
    const meaning = uses.names.lookup(file, body, "variant", exception);
    const isHidden = meaning.kind !== "foreign" || meaning.path !== exception;
    if (isHidden && exception === parseError) continue;
    w.prelude.push(Code.runtime(name, [`${isHidden ? "Json_decode.DecodeError" : exception}("")`]));
    w.note(body, "bridged", `${reason}, so this file bridges \`${exception}\`.`);
  }
  return isBridged;
}
