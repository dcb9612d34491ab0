/** Thrown for code that Sury cannot do the same as. The message is a clause that follows "stays, because". */
export class NotExact extends Error {}
