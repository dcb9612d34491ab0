import type { Random } from "../support/random.ts";
import type { Module } from "./module.ts";

export interface Printed {
  readonly text: string;
  /** The start of the text that has to stay its start: a shebang and a licence. */
  readonly header: string;
}

const licences = [
  "// Copyright Example Ltd. All rights reserved.\n",
  "// SPDX-License-Identifier: MIT\n\n",
  "/*!\n * Copyright Example Ltd.\n * Licensed under the MIT licence.\n */\n",
  "/** @license MIT */\n",
];

/** Chooses a project's habits of punctuation and headers, and gives the printer that has them. */
export function printerFor(random: Random): (module: Module) => Printed {
  const hasSemicolons = !random.chance(3);
  const quote = random.pick(['"', '"', "'"]);
  const newline = random.chance(10) ? "\r\n" : "\n";
  const licence = random.chance(3) ? random.pick(licences) : "";
  const isStrict = random.chance(4);

  return (module) => {
    const statements = module.statements();
    if (isStrict && module.syntax === "commonjs") statements.unshift('"use strict";');
    const body = statements.map((text, index) => {
      if (hasSemicolons) return text;
      // After a declaration that ends in a brace, a bracket starts a new statement by itself.
      const needsGuard = /^[([]/.test(text) && statements[index - 1]?.endsWith(";");
      return (needsGuard ? ";" : "") + text.replace(/;$/gm, "");
    });
    const header = (module.path.includes(".") ? "" : "#!/usr/bin/env node\n") + licence;
    const text = `${header}${body.join("\n\n").replaceAll('"', quote)}\n`;
    return {
      text: text.replaceAll("\n", newline),
      header: header.trimEnd().replaceAll("\n", newline),
    };
  };
}
