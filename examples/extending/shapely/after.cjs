const C = require("recodec/codec");
const { inBase64 } = require("shapely");

const claimsDecoder = C.object({ roles: C.array(C.string) });

const claims = (json) => C.decodeOrThrow(
  claimsDecoder,
  json,
  (error) => Object.assign(new Error(C.explain(error)), { name: "ShapeError" }),
);
const session = C.object({
  user: C.string,
  token: C.fromGuard(inBase64(claims)),
});

for (const roles of [["admin"], [7]]) {
  try {
    console.log(C.decodeOrThrow(session, { user: "ada", token: btoa(JSON.stringify({ roles })) }, (error) => Object.assign(new Error(C.explain(error)), { name: "ShapeError" })));
  } catch (error) {
    console.log(error.name);
  }
}
