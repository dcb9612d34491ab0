export const BS_JSON = "@glennsl/bs-json/src/Json_decode.bs.js";

/** A program that prints `{"id":7}` by way of one bs-json decoder. */
export const legacyProgram = `import * as Json_decode from "${BS_JSON}";

function user(json) {
  return { id: Json_decode.field("id", Json_decode.$$int, json) };
}

console.log(JSON.stringify(user({ id: 7 })));
`;

/** The same program in ReScript, and a project for it. */
export const legacyReScript = `type user = {id: int}

let user = json => {
  open Json.Decode
  {id: field("id", int, json)}
}

Js.log(Js.Json.stringifyAny(user(Js.Json.parseExn(\`{"id":7}\`))))
`;

export const legacyReScriptConfig = `{
  "name": "app",
  "sources": { "dir": "src", "subdirs": true },
  "package-specs": { "module": "commonjs", "in-source": true },
  "suffix": ".bs.js",
  "bs-dependencies": ["@glennsl/bs-json"]
}
`;
