// Prints what each function that a module exports makes of each sample.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";

const [entry, samplesFile] = process.argv.slice(2);
const namespace = await import(pathToFileURL(entry).href);
const show = (value) =>
  inspect(value, { depth: null, maxArrayLength: null, breakLength: Infinity });

function feed(prefix, module) {
  for (const [name, value] of Object.entries(module)) {
    // A ReScript submodule is a plain object with a capital letter.
    if (/^[A-Z]|^default$/.test(name) && typeof value === "object" && value !== null) {
      feed(`${prefix}${name}.`, value);
    }
    if (typeof value !== "function") continue;
    for (const sample of JSON.parse(fs.readFileSync(samplesFile, "utf8"))) {
      const call = `${prefix}${name}(${show(sample)})`;
      try {
        console.log(call, "returns", show(value(sample)));
      } catch {
        console.log(call, "throws");
      }
    }
  }
}

feed("", namespace);
