// A decoder library, made up for the example in table.ts.
const reject = (what) => {
  throw Object.assign(new Error(`expected ${what}`), { name: "ShapeError" });
};
exports.text = (json) => (typeof json === "string" ? json : reject("text"));
exports.listOf = (item) => (json) => (Array.isArray(json) ? json.map((it) => item(it)) : reject("a list"));
exports.shape = (members) => (json) =>
  typeof json === "object" && json !== null && !Array.isArray(json)
    ? Object.fromEntries(Object.entries(members).map(([key, item]) => [key, item(json[key])]))
    : reject("an object");
exports.inBase64 = (item) => (json) => item(JSON.parse(atob(exports.text(json))));
