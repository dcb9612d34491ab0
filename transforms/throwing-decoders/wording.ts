export const ONLY_THROUGH_USERS =
  "its arguments cannot be made up, so it is run only through the decoders that use it";
