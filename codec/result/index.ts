export { flatMap, getOr, getOrElse, map, mapError, orElse } from "./chain.ts";
export { all, traverse } from "./collect.ts";
export {
  attempt,
  fromNullable,
  fromPromise,
  getOrThrow,
  toNullable,
  toPromise,
  toUndefined,
} from "./convert.ts";
export { run, runAsync, unwrap } from "./early-return.ts";
export { pipe } from "./pipe.ts";
export { err, ok, type Err, type ErrorOf, type Ok, type Result, type ValueOf } from "./result.ts";
