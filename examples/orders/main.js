const Decode = require("@glennsl/bs-json/src/Json_decode.bs.js");
const { decodeOrder } = require("./order.js");

function load(json) {
  try {
    return decodeOrder(json);
  } catch (error) {
    if (error.RE_EXN_ID !== Decode.DecodeError) throw error;
    return `rejected: ${error._1}`;
  }
}

console.log(load({ id: 1, lines: [{ sku: "tea", quantity: 2 }] }));
console.log(load({ id: 2, lines: [{ sku: "tea", quantity: "two" }] }));
