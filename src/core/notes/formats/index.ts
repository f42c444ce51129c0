import type { NotesFormat } from "../../model/listing.ts";
import { asciidoc } from "./asciidoc.ts";
import type { Format } from "./format.ts";
import { rdoc } from "./rdoc.ts";
import { fromRole, rst } from "./rst.ts";
import { hasHashBullets, text } from "./text.ts";

// MyST, which is Markdown for Sphinx, writes a role as {issue}`12`.
const ROLE = /(?<![\w`$])\{([a-z:]{2,20})\}`([^`\n]{1,200})`/g;

const markdown: Format = {
  blocks: (lines) => lines,
  inline: (content) =>
    content.includes("}`")
      ? content.replace(ROLE, (_, role: string, target: string) => fromRole(role, target))
      : content,
};

export const formats: Record<NotesFormat, Format> = { markdown, rst, asciidoc, rdoc, text };

const ENDINGS: readonly [RegExp, NotesFormat][] = [
  [/\.(?:md|markdown|mdx|mdown|mkd)$/i, "markdown"],
  [/\.(?:rst|rest)(?:\.txt)?$/i, "rst"],
  [/\.(?:adoc|asciidoc|asc)$/i, "asciidoc"],
  [/\.rdoc$/i, "rdoc"],
];

/** By the file's ending, else by the marks that only one format uses. */
export function detectFormat(lines: readonly string[], fileName = ""): NotesFormat {
  const known = ENDINGS.find(([ending]) => ending.test(fileName))?.[1];
  if (known) return known;

  const sample = lines.slice(0, 2000).map((line) => line.slice(0, 200));
  const tally = (pattern: RegExp): number => sample.filter((line) => pattern.test(line)).length;
  const hashes = hasHashBullets(sample) ? 0 : tally(/^#{1,6} +\S.*\d/);
  const equals = tally(/^={1,6} +\S.*\d/);
  const underlines = tally(/^([=~^+*-])\1{2,} *$/);
  if (equals > hashes && equals > underlines / 4)
    return tally(/^\w.*::$|^:[\w-]+:|https?:\S+\[|^\[source|^\*\* /) ? "asciidoc" : "rdoc";

  const markdownSigns = hashes + tally(/^ *```|\]\(\S|^\[[^\]]+\]: |^\*\*\S.*\*\*/);
  const rstSigns = tally(/^ *\.\. [\w_|]|:\w+:`|`_|(?<!`)``[^`]|^([~^])\1{2,} *$/);
  if (underlines > 0 && rstSigns > markdownSigns) return "rst";
  return hashes > 1 || markdownSigns > sample.length / 100 ? "markdown" : "text";
}
