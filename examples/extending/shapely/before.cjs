const { inBase64, listOf, shape, text } = require("shapely");

const claims = shape({ roles: listOf(text) });
const session = shape({ user: text, token: inBase64(claims) });

for (const roles of [["admin"], [7]]) {
  try {
    console.log(session({ user: "ada", token: btoa(JSON.stringify({ roles })) }));
  } catch (error) {
    console.log(error.name);
  }
}
