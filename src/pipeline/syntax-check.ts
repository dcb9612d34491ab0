import type { Language, SourceFile } from "../project/project.ts";

type Parser = (file: SourceFile) => unknown;

interface SyntaxFault extends Error {
  readonly file: string;
  readonly offset: number;
}

/** A parser is loaded when its language is first met, which keeps start-up short. */
const parsers: Partial<Record<Language, () => Promise<Parser>>> = {};

export function isSyntaxFault(error: unknown): error is SyntaxFault {
  return error instanceof Error && "file" in error && "offset" in error;
}

export async function syntaxFaultIn(file: SourceFile): Promise<SyntaxFault | undefined> {
  const parse = await parsers[file.language]?.();
  try {
    parse?.(file);
    return undefined;
  } catch (error) {
    if (isSyntaxFault(error)) return error;
    throw error;
  }
}
