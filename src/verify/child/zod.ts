// The project's own zod, known by its shape, as recodec does not depend on it.
import { createRequire } from "node:module";
import { join } from "node:path";
import type { CallResult } from "./invoke.ts";

interface ZodError {
  readonly issues: readonly {
    readonly message: string;
    readonly errors?: readonly ZodError["issues"][];
  }[];
}

interface Schema {
  safeParse(json: unknown): { success: true; data: unknown } | { success: false; error: ZodError };
  encode(value: unknown): unknown;
}

export function runOnZod(value: unknown, isEncoder: boolean, input: unknown): CallResult {
  const schema: Schema = Object(value);
  if (isEncoder) return { kind: "returns", value: schema.encode(input) };
  const result = schema.safeParse(input);
  return result.success
    ? { kind: "returns", value: result.data }
    : { kind: "rejects", message: messagesOf(result.error) };
}

export function isZodError(thrown: unknown): thrown is ZodError {
  return (
    thrown instanceof Error && /^(ZodError|DecodeFailure)$/.test(thrown.name) && "issues" in thrown
  );
}

export function messagesOf({ issues }: ZodError): string {
  const lines = issues.flatMap(({ message, errors = [] }) => [
    message,
    ...errors.map((it) => messagesOf({ issues: it })),
  ]);
  return lines.join("\n");
}

/** For a generic definition, which takes a schema. It throws in a project without zod. */
export function anySchema(): unknown {
  return createRequire(join(process.cwd(), "package.json"))("zod").unknown();
}
