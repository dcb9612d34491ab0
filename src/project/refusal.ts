/** Bad usage or a refused tree. The message is for the user, and names the path and the cause. */
export class Refusal extends Error {
  override readonly name = "Refusal";
}

/** The code of a failed system call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  if (!(error instanceof Error) || !("code" in error)) return undefined;
  return typeof error.code === "string" ? error.code : undefined;
}

const causes: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  EIO: "input/output error",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EPERM: "the operation is not permitted",
  EROFS: "the file system is read-only",
};

/** Why something failed, as the end of a sentence. */
export function causeOf(error: unknown): string {
  return causes[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
