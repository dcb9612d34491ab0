import { expect, test } from "vitest";
import { expose } from "../../src/verify/staging/expose.ts";

const byHand = "let t_decode = json => Ok(json)";

test.each([
  ["that a PPX derives is exposed behind its type", "@decco type t = int"],
  ["written by hand for a plain type is exposed behind itself", "type t = int", byHand],
])("a function %s", (_, type, definition = "") => {
  const text = `${type}\n${definition}\nlet last = 1\n`;
  const file = { path: "A.res", language: "rescript", text, editable: true } as const;
  const [offset, isDerived] = [text.indexOf("t ="), definition === ""];
  const exposed = expose(file, [{ label: "d0", name: "t_decode", offset, isDerived }]);
  expect(exposed.text).toContain(`${definition || type}\n@val external recodecVerify`);
});
