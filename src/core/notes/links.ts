import type { Notes } from "../model/listing.ts";
import { CODE_SPAN } from "../model/markup.ts";
import { linkLabel } from "./outline.ts";

const REFERENCE = new RegExp(
  String.raw`${CODE_SPAN}|\\.|\[((?:[^[\]\\\x60]|\\.|\x60[^\x60\n]{0,200}\x60){1,300})\](?:\[([^[\]]{0,200})\])?(?!\()`,
  "g",
);

/** Turns `[text][label]`, `[label][]` and `[label]` into inline links, so that the text stands alone. */
export function resolveReferences(text: string, links: Notes["links"]): string {
  if (links.size === 0 || !text.includes("[")) return text;
  return text.replace(REFERENCE, (all, caption?: string, label?: string) => {
    const url = caption && links.get(linkLabel(label || caption));
    if (url) return `[${caption}](${url.replace(/[() ]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)})`;
    // In "[scope][#12]" only the second pair may be a link.
    return label ? `[${caption}]${resolveReferences(`[${label}]`, links)}` : all;
  });
}
