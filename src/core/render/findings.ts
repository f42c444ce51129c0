import type { ElementContent } from "hast";
import { type Advisory, type Category, type Change, GUIDE_RULE, releaseKey } from "../model/report.ts";
import { oneLine } from "./printable.ts";
import { safeUrl } from "./tree/index.ts";
import { asBlocks, element, isTag, text, textOf } from "./tree/nodes.ts";

/** A short list that is no category of changes, such as advisories or broken lines. */
export interface Findings {
  title: string;
  /** The category whose colour it takes. */
  tone: Category;
  /** Each is the content of one paragraph. */
  items: ElementContent[][];
  /** Set if it follows the breaking changes. Otherwise it comes first. */
  followsBreaking?: true;
}

const MAX_BRIEF_LENGTH = 160;

const ADVISORY_LISTS: readonly [Advisory["status"], string, Category][] = [
  ["introduced", "Advisories that the new version brings in", "breaking"],
  ["remains", "Advisories that remain", "deprecations"],
  ["fixed", "Advisories fixed", "security"],
];

export const code = (value: string): ElementContent => element("code", {}, [text(oneLine(value))]);

function advisoryItem({ id, aliases, summary, severity, url }: Advisory): ElementContent[] {
  const [href, name, cve] = [safeUrl(url), text(oneLine(id)), aliases.find((alias) => alias.startsWith("CVE-"))];
  const remarks = [severity, cve].filter(Boolean).join(", ");
  return [href ? element("a", { href }, [name]) : name, text(` ${oneLine(`${remarks && `(${remarks}) `}${summary}`)}`)];
}

export function advisoryFindings(advisories: readonly Advisory[]): Findings[] {
  return ADVISORY_LISTS.map(([status, title, tone]) => ({
    title,
    tone,
    items: advisories.filter((advisory) => advisory.status === status).map(advisoryItem),
  })).filter(({ items }) => items.length > 0);
}

/** The start of a paragraph, and whether more follows. */
export function startOf(block: ElementContent | undefined): { kept: ElementContent[]; isCut: boolean } {
  const nodes = isTag(block, "p") ? block.children : [text(textOf(block ?? text("")))];
  const kept: ElementContent[] = [];
  let room = MAX_BRIEF_LENGTH;
  for (const node of nodes) {
    const words = textOf(node).replace(/\s+/g, " ");
    if (words.length > room && node.type === "text") kept.push(text(`${words.slice(0, room).replace(/\S*$/, "")}…`));
    else kept.push(node);
    room -= words.length;
    if (room < 0) break;
  }
  return { kept, isCut: room < 0 };
}

/** A change's version and the start of its first paragraph. */
export function brief(change: Change, tree: readonly ElementContent[]): ElementContent[] {
  const { kept, isCut } = startOf(asBlocks(tree)[0]);
  const source = isCut && change.rule === GUIDE_RULE ? [text(" (upgrade guide)")] : [];
  const scope = change.scope ? [code(change.scope.replaceAll("`", "")), text(": ")] : [];
  return [element("strong", {}, [text(oneLine(releaseKey(change)))]), text(" "), ...scope, ...kept, ...source];
}
