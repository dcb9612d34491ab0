// The table of the library in package.cjs. It turns before.cjs into after.cjs, with one manual
// finding, for `inBase64`. A table that ships gives its `exact` function a name in
// codec/library-errors.ts, as `C.decodingError` has.
import { Code } from "../../../src/model/code.ts";
import { primitive, wrap } from "../../../src/model/model.ts";
import { noCounterpart, type Library } from "../../../transforms/throwing-decoders/javascript/libraries/library.ts";
import { asMember, objectOf } from "../../../src/model/values.ts";

const asShapeError = Code.call("Object.assign", [
  ["new Error(", Code.runtime("explain", ["error"]), ")"],
  Code.object([["name", Code.literal("ShapeError")]]),
]);

export const shapely: Library = {
  name: "shapely",
  versions: "^1.0.0",
  decoders: { text: () => primitive("string") },
  combinators: {
    listOf: (o) => wrap("array", o.upTo(1).decoder(0)),
    // It reads an absent key as undefined, which `asMember` keeps.
    shape: (o) =>
      objectOf(
        o.entries(0).map(({ key, value }) => ({ name: key, key, model: asMember(o.decoder(value)) })),
      ),
    inBase64: noCounterpart,
  },
  inCodec: "fromGuard",
  fromCodec: "function",
  error: {
    differs: { name: "ShapeError", classes: [], fields: ["error"] },
    exact: () => Code.fn(["error"], asShapeError),
  },
};
