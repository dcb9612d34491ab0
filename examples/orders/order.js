const Decode = require("@glennsl/bs-json/src/Json_decode.bs.js");

function decodeLine(json) {
  return {
    sku: Decode.field("sku", Decode.string, json),
    count: Decode.field("quantity", Decode.$$int, json),
  };
}

function decodeOrder(json) {
  return {
    id: Decode.field("id", Decode.$$int, json),
    note: Decode.optional((j) => Decode.field("note", Decode.string, j), json),
    lines: Decode.field("lines", (j) => Decode.array(decodeLine, j), json),
  };
}

module.exports = { decodeOrder };
