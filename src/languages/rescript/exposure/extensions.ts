import type { Project, SourceFile } from "../../../project/project.ts";
import { moduleNameOf, presumed, wordPattern, type Definition, type Names } from "../names.ts";
import { parseReScript } from "../parse.ts";
import type { Extension, Node } from "../syntax.ts";
import { findAll } from "../tree.ts";

interface Site {
  readonly file: SourceFile;
  readonly node: Extension;
}

/** `fn: "User.decode"` or `module: "User"` in GraphQL, and `$(name)` in a style sheet. */
const quotedPath = /(?::\s*\\?"|\$\()([\w.]+)(?=\\?"|\))/g;

/** `%raw(...)` and `%%raw(...)`. Any other extension is a PPX's. */
export function isRaw(node: Node): boolean {
  return node.kind === "extension" && /^(bs\.)?(raw|external)$/.test(node.name.text);
}

/** Raw code sees its own file's names. A PPX may make code of a name that is quoted in its input. */
export class Extensions {
  readonly #names: Names;
  readonly #raw: { file: SourceFile; text: string }[] = [];
  readonly #quoted: (Site & { path: string; target: Definition })[] = [];

  constructor(project: Project, names: Names) {
    this.#names = names;
    for (const file of project.search(
      "rescript",
      /%(bs\.)?(raw|external)\(|%[a-z][\w.]*\([^]*(:\s*\\?"|\$\()/,
    )) {
      for (const node of findAll(parseReScript(file), "extension")) {
        const text = file.text.slice(node.start, node.end);
        if (isRaw(node)) this.#raw.push({ file, text });
        if (isRaw(node) || node.name.text === "private") continue;
        for (const [, path = ""] of text.matchAll(quotedPath)) {
          const space = /(^|\.)[A-Z]\w*$/.test(path) ? "module" : "value";
          const target = presumed(names.lookup(file, node, space, path));
          if (target?.kind === "definition") this.#quoted.push({ file, node, path, target });
        }
      }
    }
  }

  /** Which of them may use a definition, as a clause. */
  useOf(definition: Definition): string | undefined {
    const word = wordPattern(definition.name.text);
    const module = wordPattern(moduleNameOf(definition.file.path));
    const member = new RegExp(`${module.source}[\\w$.]*${word.source}`);
    const raw = this.#raw.find(({ file, text }) =>
      (file === definition.file ? word : member).test(text),
    );
    if (raw) return `raw code in \`${raw.file.path}\` may use it`;
    const ppx = this.#quoted.find(({ file, node, path, target }) =>
      target.space === "module"
        ? this.#names.isHeldBy(file, node, path, definition)
        : target === definition,
    );
    return ppx && `\`%${ppx.node.name.text}\` in \`${ppx.file.path}\` may use it`;
  }
}
