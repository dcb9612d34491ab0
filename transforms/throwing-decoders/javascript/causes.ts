// The reasons to stay that the report tells apart, so that one unreadable decoder costs one finding.
import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { describe } from "./definition.ts";

export class UnreadableDecoder extends Unsupported {
  /** Whether the decoder is given by its name, which other places may give too. */
  readonly isNamed: boolean;
  readonly script: Script;
  readonly node: t.Node;

  constructor(script: Script, node: t.Node) {
    const quoted = describe(node, script.text);
    super(`${quoted} is made by code that recodec cannot read`);
    this.isNamed = /^`[\w$.]+`$/.test(quoted);
    this.script = script;
    this.node = node;
  }
}

/** Something is not known of a decoder. A part of it that stays elsewhere is taken for the cause. */
export class UnknownTrait extends Unsupported {}

/** One cause keeps code in several places. The first has the finding. */
export class SharedCause extends Unsupported {}
