import { CODE_SPAN } from "../../core/model/markup.ts";
import { fencedLines } from "../../core/notes/lines.ts";
import { linkLabel } from "../../core/notes/outline.ts";
import { parseTag } from "../../core/versions/tag.ts";
import type { Document } from "../document/document.ts";
import type { Problem } from "./problem.ts";

// After a letter or a bracket, `[` indexes something, as in `rows[0][1]`.
const REFERENCE = new RegExp(
  String.raw`${CODE_SPAN}|\\.|(?<![\w\])])\[([^[\]]{1,200})\](?:\[([^[\]]{0,200})\])?(?![([])`,
  "g",
);
const ANY_DEFINITION = /^[ >]*\[([^[\]]{1,200})\]:/;

/** Labels that a file defines as a set, so that one without its definition is an oversight. */
function familyOf(label: string, isInTitle: boolean): string | undefined {
  if (/^[#!]\d+$/.test(label)) return "issue";
  return isInTitle && (label === "unreleased" || parseTag(label)) ? "release" : undefined;
}

/** Brackets alone are often just brackets, so `[label]` counts only if others of its kind are defined. */
export function undefinedLinks({ format, lines, sections, unreleased }: Document): Problem[] {
  if (format !== "markdown") return [];
  const fenced = fencedLines(lines);
  const defined = new Set(
    lines.map((line, index) => linkLabel((!fenced[index] && ANY_DEFINITION.exec(line)?.[1]) || "")),
  );
  const families = new Set([...defined].map((label) => familyOf(label, true)));
  const titles = new Set([...sections, ...unreleased].map(({ mark }) => mark.start));

  return lines.flatMap((line, index) => {
    if (fenced[index] || !line.includes("[") || ANY_DEFINITION.test(line) || /^ *<!--/.test(line)) return [];
    return [...line.matchAll(REFERENCE)].flatMap((match) => {
      const [, text, reference] = match;
      const label = linkLabel(reference || text || "");
      if (!label || defined.has(label)) return [];
      // "[core][cli] Fix a crash" opens with two scopes.
      const isScopes =
        reference && /^ *(?:[-*+] +)?$/.test(line.slice(0, Math.min(match.index, 40))) && !/\s/.test(match[0]);
      const family = familyOf(label, titles.has(index));
      const isLink = (reference !== undefined && !isScopes) || (family && families.has(family));
      return isLink ? [{ line: index + 1, message: `the link [${reference || text}] is not defined` }] : [];
    });
  });
}
