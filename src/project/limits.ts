/** A syntax tree with scopes takes about forty times the memory of its text. */
export const MAX_PARSED_BYTES = 5 * 2 ** 20;

/** Up to this size a file is still searched as text, so that one with no legacy code is no error. */
export const MAX_READ_BYTES = 128 * 2 ** 20;
