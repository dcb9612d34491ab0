import { observe } from "../../test/harness/behaviour.ts";
import type { Fixture } from "../../test/harness/discover.ts";
import { migratedRepository } from "../../test/harness/repository.ts";
import { ReScriptSandbox, type Sandbox } from "../../test/toolchains/sandbox.ts";
import { transforms } from "../../transforms/registry.ts";

export type Testimony = "changes" | "silent" | "unbuilt";

const copies = new Map<Fixture, { sandbox: Sandbox; printed: string }>();

/**
 * Whether a fault changes what the fixture's own program prints. This shares no code and no input
 * with `verify`. It can show that behaviour changed, and never that it did not.
 */
export async function testimonyOn(
  fixture: Fixture,
  file: string,
  text: string,
): Promise<Testimony> {
  const { sandbox, printed } = copies.get(fixture) ?? (await copyOf(fixture));
  copies.set(fixture, { sandbox, printed });
  const sound = sandbox.read(file);
  sandbox.write({ [file]: text });
  let failure: Testimony = "unbuilt";
  try {
    if (sandbox instanceof ReScriptSandbox) sandbox.build();
    failure = "changes";
    return observe(fixture, sandbox).printed === printed ? "silent" : "changes";
  } catch {
    return failure;
  } finally {
    sandbox.write({ [file]: sound });
  }
}

async function copyOf(fixture: Fixture): Promise<{ sandbox: Sandbox; printed: string }> {
  const { sandbox } = await migratedRepository(fixture, transforms);
  return { sandbox, printed: observe(fixture, sandbox).printed };
}
