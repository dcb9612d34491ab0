import type { Builder } from "./build.ts";
import { failWith } from "./error.ts";
import { customError } from "./exceptions.ts";
import { derive, isNode, Node } from "./node.ts";

/**
 * Makes the function of a case fail with the message on an argument that is missing. It does so when
 * that argument's turn comes, so those before it have been read.
 */
export function needingItems(message: string | undefined): (layOut: Function) => Function {
  if (message === undefined) return (layOut) => layOut;
  const needed = (item: Node) =>
    new Node({
      read: (json) => (json === undefined ? failWith(customError(message)) : item.read(json)),
      write: (value) => item.write(value),
      fits: item.fits,
      absent: item.absent,
      traits: item.traits,
    });
  return (layOut) => (members: Record<keyof Builder, (...args: unknown[]) => unknown>) =>
    layOut({
      field: (key: unknown, codec: unknown) => members.field(key, codec),
      at: (path: unknown, codec: unknown) => members.at(path, codec),
      read: (codec: unknown) => members.read(codec),
      fixed: (value: unknown) => members.fixed(value),
      part: (member: unknown) => members.part(isNode(member) ? derive(member, needed) : member),
    });
}
