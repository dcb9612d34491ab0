const prefix = /^(decode|encode|parse|read|write|deserialize|serialize)(?=[A-Z_]|$)_?/;
const suffix =
  /(_?(decode|encode|decoder|encoder)$|(Decode|Encode|Decoder|Encoder)$|_?(of|to|from)_?json$)/i;

/**
 * What a decoder or an encoder is of: `user` for `decodeUser`, `userToJson` and `user$1`. A name that
 * says nothing, such as `decode`, gives the empty string.
 */
export function subjectOf(name: string): string {
  const subject = name
    .replace(/\$\d+$/, "")
    .replace(/^\$\$/, "")
    .replace(prefix, "")
    .replace(suffix, "");
  return /^(from|of)$/.test(subject) ? "" : lowerFirst(subject);
}

/** A file or module name as the start of an identifier: `order-line` gives `orderLine`. */
export function camelCase(name: string): string {
  const words = name.split(/[^A-Za-z0-9]+/).filter(Boolean);
  const joined = words.map(capitalize).join("");
  return lowerFirst(joined.replace(/^\d+/, ""));
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function uncapitalize(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

function lowerFirst(name: string): string {
  return name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (head) => head.toLowerCase());
}

/** The first of `name`, `name2`, `name3` and so on that is free. */
export function numbered(name: string, isFree: (name: string) => boolean): string {
  let candidate = name;
  for (let n = 2; !isFree(candidate); n++) candidate = name + n;
  return candidate;
}

/** A new definition never takes the old name: a caller that was not seen must not get a codec. */
export function successorName(subject: string, twoWay: boolean): string {
  const role = twoWay ? "Codec" : "Decoder";
  return subject === "" ? role.toLowerCase() : subject + role;
}
