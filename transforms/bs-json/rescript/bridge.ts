import { isPreamble } from "../../../src/languages/rescript/emitter.ts";
import { outsideUser } from "../dependents.ts";
import { decodeError, parseError } from "./library.ts";
import type { UnreadFile } from "./remains.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Mention } from "./survey.ts";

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

/**
 * While legacy code remains, its exceptions and the runtime's have to be the same. Gives the lines
 * that a file lacks for that, and marks those of an earlier run that it no longer needs.
 */
export function updateBridges(
  w: Rewriter,
  left: readonly Mention[],
  unread: readonly UnreadFile[],
): { lines: string[]; isBridged: boolean } {
  const { survey, file, source } = w;
  const outside = outsideUser(survey.project, file.path);
  const standing = source.tree.items.filter((item) => survey.bridges.has(item));
  const body = source.tree.items.find((item) => !isPreamble(item)) ?? source.tree;
  const lines: string[] = [];
  let isBridged = false;
  for (const { name, identity, exception, sharers } of bridges) {
    const remains =
      left.some(({ path }) => sharers.test(path)) || unread.some(({ text }) => sharers.test(text));
    const handler = w.round.exposure.scripts.mentioning(identity);
    const reason =
      (remains && "Some code still uses bs-json") ||
      (outside && `bs-json is shared with ${outside}`) ||
      (handler && `\`${handler}\` knows the exception by its name`) ||
      (!survey.project.complete && "Files that are not part of this run may still use bs-json");
    const line = standing.find((item) => survey.bridges.get(item)?.name === name);
    const wasUser = [...survey.mentions.values()].some(
      (it) =>
        it.file === file &&
        it.path !== "Json" &&
        sharers.test(it.path) &&
        it.node.kind !== "modulePath" &&
        !left.includes(it),
    );
    if (line && !reason) w.round.obsolete.add(line);
    if (!reason || !(line || wasUser) || file.path.endsWith("i")) continue;
    isBridged = true;
    if (line) continue;
    // After `open Js`, `Json` is another module.
    const meaning = survey.names.lookup(file, body, "variant", exception);
    const isHidden = meaning.kind !== "foreign" || meaning.path !== exception;
    if (isHidden && exception === parseError) continue;
    lines.push(`${w.name(name)}(${isHidden ? "Json_decode.DecodeError" : exception}(""))`);
    w.tally.note(body, "bridged", `${reason}, so this file bridges \`${exception}\`.`);
  }
  return { lines, isBridged };
}
