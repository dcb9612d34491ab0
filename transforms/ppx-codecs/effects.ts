// The PPXs go on to decode the items after a bad one, and a codec stops there. That shows only in
// the effects of the decoders that it then leaves out.

/** A decoder of the user's that may do more than give a result. */
export interface Effect {
  readonly name: string;
  /** It was seen to log, to throw, or to change something outside itself. */
  readonly isCertain: boolean;
}

export function stopsEarlyMessage(names: readonly string[]): string {
  const verb = names.length > 1 ? "are" : "is";
  return `After a bad item, ${names.join(", ")} ${verb} no longer called for the later ones.`;
}
