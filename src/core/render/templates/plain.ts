import type { Change } from "../../model/report.ts";
import { oneLine } from "../printable.ts";
import { toTree } from "../tree/index.ts";
import { asBlocks, textOf } from "../tree/nodes.ts";

/** The first paragraph of a change as it reads, without markup. */
export function plainOpening({ text }: Change): string {
  const [opening] = asBlocks(toTree(text, {}));
  return opening ? oneLine(textOf(opening)).trim() : "";
}
