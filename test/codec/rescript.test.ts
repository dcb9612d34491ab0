import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkout } from "../toolchains/checkout.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";
import { examplesIn } from "./examples.ts";

const flavours = [
  { toolchain: "rescript-9", module: "commonjs" },
  { toolchain: "rescript-10", module: "esm" },
  { toolchain: "rescript-11", module: "commonjs", uncurried: false },
  { toolchain: "rescript-11", module: "esm", uncurried: true },
  { toolchain: "rescript-12", module: "commonjs" },
  { toolchain: "rescript-12", module: "esm" },
] as const;

function sources(folder: string, names: string[]) {
  const read = (name: string) => fs.readFileSync(path.join(checkout, folder, name), "utf8");
  return Object.fromEntries(names.map((name) => [`src/${name}`, read(name)]));
}

describe("the module Recodec", () => {
  test.each(flavours)("compiles without warnings and runs on %o", (flavour) => {
    const programs = ["Jzon", "Law", "Values", "Variants"];
    if (Number(flavour.toolchain.split("-")[1]) >= 11) programs.push("Modern");
    const project = rescriptProject({
      ...flavour,
      libraries: ["recodec"],
      // As the project's own source, because the compiler hides the warnings of a dependency.
      config: { [flavour.toolchain === "rescript-12" ? "dependencies" : "bs-dependencies"]: [] },
      files: {
        ...sources("codec/rescript", ["Recodec.res", "Recodec.resi"]),
        ...sources(
          "test/codec/rescript",
          ["Check", ...programs].map((name) => `${name}.res`),
        ),
        "src/Manual.res": examplesIn("docs/codec-rescript.md", "rescript"),
        "main.mjs": ["Check", "Manual", ...programs]
          .map((name) => `./src/${name}${flavour.module === "esm" ? ".mjs" : ".bs.js"}`)
          .map((file, index) => `import * as m${index} from "${file}";\n`)
          .concat("console.log(m0.count.contents > 100);")
          .join(""),
      },
    });
    expect(project.build()).not.toMatch(/warning/i);
    expect(project.run("main.mjs")).toBe("true\n");
  });

  test.each([flavours[0], flavours[5]])(
    "is a dependency, and checks direction, on %o",
    (flavour) => {
      const program = (codec: string) => ({
        "src/Main.res": `@val external log: string => unit = "console.log"
log(Recodec.encodeString(Recodec.array(${codec}), [1]))\n`,
      });
      const project = rescriptProject({
        ...flavour,
        libraries: ["recodec"],
        files: program("Recodec.int"),
      });
      project.build();
      expect(project.run("src/Main.res")).toBe("[1]\n");
      project.write(program("Recodec.map(Recodec.int, n => n)"));
      expect(() => project.build()).toThrow(/Recodec\.no/);
    },
  );

  test.each([true, false])("loads as CommonJS from the real package, in-source %s", (inSource) => {
    const project = rescriptProject({
      toolchain: "rescript-12",
      libraries: ["recodec"],
      config: { "package-specs": { module: "commonjs", "in-source": inSource } },
      files: { "src/Main.res": "Console.log(Recodec.encodeString(Recodec.int, 1))\n" },
    });
    project.uninstall("recodec");
    for (const file of ["package.json", "rescript.json", "lib", "codec/rescript", "dist/runtime"]) {
      const target = path.join(project.dir, "node_modules/recodec", file);
      fs.cpSync(path.join(checkout, file), target, { recursive: true });
    }
    project.build();
    expect(project.run(inSource ? "src/Main.res" : "lib/js/src/Main.res")).toBe("1\n");
  });
});
