import { linkLabel, type Mark } from "../../core/notes/outline.ts";
import type { Document } from "./document.ts";

/** A link in a title: written there, or defined at the foot under a label. */
export interface TitleLink {
  label: string;
  url: string | undefined;
  isInline: boolean;
}

export const TITLE_LINK: RegExp = /\[([^[\]]{1,200})\](?:\(([^()\s]*)[^()]*\)|\[([^[\]]*)\])?/;

export function linkOf({ links }: Document, mark: Mark | undefined): TitleLink | undefined {
  if (!mark) return undefined;
  // A definition may be there for a title that has no brackets.
  const [, text = /\S*/.exec(mark.text)?.[0] ?? "", inline, reference] = TITLE_LINK.exec(mark.text) ?? [];
  const label = linkLabel(reference || text);
  return { label, url: inline ?? links.get(label), isInline: inline !== undefined };
}
