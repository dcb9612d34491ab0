import { type Command, Option } from "commander";

export function addList(program: Command): void {
  program
    .command("list")
    .description("list the transforms, and the rules that findings come from")
    .addOption(
      new Option("--format <format>", "the form of the list")
        .choices(["text", "json"])
        .default("text"),
    )
    .action(list);
}

async function list({ format }: { readonly format: "text" | "json" }): Promise<void> {
  const registry = await import("../../transforms/registry.ts");
  const catalogue = await import("../../src/findings/rules.ts");
  const transforms = registry.transforms.map(({ name, summary, optIn }) => ({
    name,
    summary,
    optIn,
  }));
  const rules = Object.entries(catalogue.rules).map(([name, rule]) => ({ name, ...rule }));
  if (format === "json") {
    console.log(JSON.stringify({ version: 1, transforms, rules }, undefined, 2));
    return;
  }
  const width = Math.max(...[...transforms, ...rules].map(({ name }) => name.length));
  const row = (name: string, text: string): string => `  ${name.padEnd(width)}  ${text}`;
  const lines = [
    "Transforms",
    ...transforms.map(({ name, summary, optIn }) =>
      row(name, optIn ? `${summary} (runs only when named in --only)` : summary),
    ),
    "",
    "Rules",
    ...rules.map(({ name, status, summary }) => row(name, `${status.padEnd(8)}  ${summary}`)),
  ];
  console.log(lines.join("\n"));
}
