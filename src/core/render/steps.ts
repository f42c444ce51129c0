import type { ElementContent } from "hast";
import { asBlocks, element, isTag, text, textOf } from "./tree/nodes.ts";

/** A step up to this many characters is shown whole. */
const MAX_UNFOLDED = 500;

export const isFolded = (node: ElementContent): boolean =>
  isTag(node, "details") && node.properties.className !== undefined;

/** A step of a guide, with a link to its place. Of a long one, all but the title and the first paragraph is folded. */
export function stepTree(tree: readonly ElementContent[], url: string | null): ElementContent[] {
  const blocks = asBlocks(tree);
  const [first] = blocks;
  const hasTitle = isTag(first, "p") && first.children.length === 1 && isTag(first.children[0], "strong");
  const source = url ? element("a", { href: url }, [text("upgrade guide")]) : text("upgrade guide");
  if (isTag(first, "p")) first.children.push(text(" ("), source, text(")"));
  const shown = hasTitle && isTag(blocks[1], "p") ? 2 : 1;
  if (blocks.length <= shown || blocks.map(textOf).join("").length <= MAX_UNFOLDED) return blocks;
  const rest = [element("summary", {}, [text("The rest of this step")]), ...blocks.slice(shown)];
  return [...blocks.slice(0, shown), element("details", { className: ["changelens-step"] }, rest)];
}
