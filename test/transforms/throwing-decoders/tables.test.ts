import { satisfies } from "semver";
import { expect, test } from "vitest";
import { libraries } from "../../../transforms/throwing-decoders/javascript/libraries/index.ts";
import {
  kindOf,
  type Library,
} from "../../../transforms/throwing-decoders/javascript/libraries/library.ts";
import { exportsOf, releases } from "./releases.ts";

function hasRow(library: Library, name: string): boolean {
  const others = { ...library.runners?.functions, ...library.error.formatters };
  return kindOf({ library, name }) !== undefined || name in others;
}

test.each(releases())(
  "every export of $name $version has a row",
  ({ toolchain, name, version }) => {
    const library = libraries.find((it) => it.name === name && satisfies(version, it.versions))!;
    const names = Object.keys(exportsOf(toolchain, name)).filter((it) => it !== "__esModule");
    expect(names.length).toBeGreaterThan(10);
    expect(names.filter((it) => !hasRow(library, it))).toEqual([]);
  },
);

test.each(libraries)("the table of $name $versions is tested against a release", (library) => {
  const tested = releases().filter((it) => it.name === library.name);
  expect(tested.some((it) => satisfies(it.version, library.versions))).toBe(true);
});
