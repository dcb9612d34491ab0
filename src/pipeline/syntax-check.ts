import { SyntaxFault } from "../languages/syntax-fault.ts";
import type { Language, SourceFile } from "../project/project.ts";

type Parser = (file: SourceFile) => unknown;

/** A parser is loaded when its language is first met, which keeps start-up short. */
const parsers: Partial<Record<Language, () => Promise<Parser>>> = {
  javascript: async () => (await import("../languages/javascript/parse.ts")).parseJavaScript,
  rescript: async () => (await import("../languages/rescript/parse.ts")).parseReScript,
};

export async function syntaxFaultIn(file: SourceFile): Promise<SyntaxFault | undefined> {
  const parse = await parsers[file.language]?.();
  try {
    parse?.(file);
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    throw error;
  }
}
