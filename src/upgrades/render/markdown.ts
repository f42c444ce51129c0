import type { ElementContent } from "hast";
import { groupBy } from "../../core/model/collections.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { codeSpan } from "../../core/model/markup.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import type { Category, Change } from "../../core/model/report.ts";
import type { Findings } from "../../core/render/findings.ts";
import { markdownFinding, markdownItem } from "../../core/render/markdown.ts";
import { CATEGORY_NAMES } from "../../core/render/names.ts";
import type { Outline, RenderOptions } from "../../core/render/outline.ts";
import { inOrder } from "../../core/render/outline.ts";
import { oneLine } from "../../core/render/printable.ts";
import { link, toMarkdown } from "../../core/render/to-markdown.ts";
import { element, text } from "../../core/render/tree/nodes.ts";
import { linkReferences } from "../../core/render/tree/references.ts";
import { MIN_LENGTH } from "../options.ts";
import type { Review, Upgrade } from "../review.ts";
import { type DetailSection, type Details, detailsOf, isUrgent } from "./details.ts";
import { byImportance, mostThatFit, type Part } from "./fit.ts";
import { quiet } from "./quiet.ts";
import { COLUMNS, rowOf, summaryOf } from "./summary.ts";

export interface MarkdownOptions extends RenderOptions {
  /** The most characters to write. The least important parts are left out first, and the text says so. */
  maxLength?: number | undefined;
}

const prose = (value: string): string => toMarkdown(quiet(linkReferences(oneLine(value), undefined)));

function tableRow(upgrade: Upgrade): string {
  const { verdict, name, from, to, breaking, security, mentions, remarks } = rowOf(upgrade);
  const counts = [breaking, security, mentions].map((amount) => (Number(amount) > 0 ? `**${amount}**` : amount));
  const cells = [
    upgrade.verdict === "clear" ? verdict : `**${verdict}**`,
    codeSpan(name),
    prose(from),
    prose(to),
    ...counts,
    prose(remarks),
  ];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function heading({ name, versions, verdict, url, lead, callouts, view }: Details): string[] {
  const label = element("code", {}, [text(name)]);
  const title: ElementContent[] = [
    url ? element("a", { href: url }, [label]) : label,
    text(` ${versions}: ${verdict}`),
  ];
  const guides = view?.guides.map((guide) => link(guide.title, guide.url)) ?? [];
  return [
    `## ${toMarkdown(quiet(title))}`,
    prose(lead),
    guides.length > 0 ? `**Upgrade guide:** ${guides.join(", ")}` : "",
    ...callouts.map((callout) => `> **${callout.label}:** ${prose(callout.message)}`),
  ];
}

/** As in "2 breaking · 1 fix". A category is two sections when some of its changes are mentioned. */
function tallyOf(sections: readonly DetailSection[]): string {
  const tallies = [...groupBy(sections, ({ category }) => category)].map(([category, parts]) => {
    const { one, several = one } = CATEGORY_NAMES[category];
    const amount = parts.reduce((sum, { size }) => sum + size, 0);
    return pluralize(amount, one, several);
  });
  return tallies.join(" · ");
}

/** Writes a review with any choice of its parts. */
class Comment {
  readonly details: Map<Upgrade, Details | null>;
  private readonly review: Review;
  private readonly options: MarkdownOptions;
  private readonly written = new Map<Part, string>();

  constructor(review: Review, options: MarkdownOptions) {
    this.review = review;
    this.options = options;
    this.details = new Map(review.upgrades.map((upgrade) => [upgrade, detailsOf(upgrade)]));
  }

  /** `longest` bounds one change, which could otherwise take the room of all the others. */
  write(keeps: (part: Part) => boolean, longest = Infinity): string {
    const { title, tally, verdict } = summaryOf(this.review);
    const [clear = [], others = []] = [true, false].map((isClear) =>
      this.review.upgrades.filter((upgrade) => keeps(upgrade) && (upgrade.verdict === "clear") === isClear),
    );
    const table = (upgrades: readonly Upgrade[]): string =>
      [
        `| ${COLUMNS.join(" | ")} |`,
        "| --- | --- | --- | --- | --: | --: | --: | --- |",
        ...upgrades.map((upgrade) => this.once(upgrade, () => tableRow(upgrade))),
      ].join("\n");
    const blocks = [
      `# ${prose(title.slice(0, 120))}`,
      `**${verdict}** ${tally}`,
      others.length > 0 ? table(others) : "",
      clear.length > 0
        ? `<details><summary>${clear.length} with nothing found</summary>\n\n${table(clear)}\n\n</details>`
        : "",
      longest < Infinity ? this.omissions(keeps) : "",
      ...this.review.warnings.filter(keeps).map(({ message }) => `> **Warning:** ${prose(message)}`),
      ...[...this.details.values()].flatMap((details) =>
        details && keeps(details) ? [...heading(details), ...this.sections(details, keeps, longest)] : [],
      ),
    ];
    return `${blocks.filter(Boolean).join("\n\n")}\n`;
  }

  private once(part: Part, write: () => string): string {
    const markdown = this.written.get(part) ?? write();
    this.written.set(part, markdown);
    return markdown;
  }

  private item(change: Change, view: Outline, longest: number): string {
    const write = (tree: ElementContent[]): string =>
      markdownItem(change, { ...view, treeOf: () => quiet(tree) }, this.options);
    const whole = this.once(change, () => write(view.treeOf(change)));
    if (whole.length <= longest) return whole;
    const opening = view.treeOf({ ...change, text: change.text.slice(0, longest / 4).replace(/\s\S*$/, "") });
    const places = view.treeOf(change).filter((node) => node.type === "element" && node.properties.className);
    return write([...opening, element("p", {}, [element("em", {}, [text("(cut short)")])]), ...places]);
  }

  private findings({ title, items }: Findings, keeps: (part: Part) => boolean): string[] {
    const kept = items.filter(keeps).map((item) => this.once(item, () => markdownFinding(quiet(item))));
    const amount = kept.length < items.length ? `${kept.length} of ${items.length}` : items.length;
    return [`### ${title} (${amount})`, kept.join("\n")];
  }

  private sections({ view, findings }: Details, keeps: (part: Part) => boolean, longest: number): string[] {
    if (!view) return findings.flatMap((list) => this.findings(list, keeps));
    const blocksOf = ({ title, size, groups }: DetailSection): string[] => {
      const kept = groups.map((group) => ({ ...group, changes: group.changes.filter(keeps) }));
      const amount = kept.reduce((sum, { changes }) => sum + changes.length, 0);
      const lists = kept
        .filter(({ changes }) => changes.length > 0)
        .flatMap((group) => [
          group.heading ? `#### ${prose(group.heading)}` : "",
          group.changes.map((change) => this.item(change, view, longest)).join("\n"),
        ]);
      return amount === 0 ? [] : [`### ${title} (${amount < size ? `${amount} of ${size}` : size})`, ...lists];
    };
    const written = view.sections.map((section) => ({ section, blocks: blocksOf(section) }));
    const tallies = (parts: typeof written): string => tallyOf(parts.map(({ section }) => section));
    const folded = written.filter(({ section, blocks }) => blocks.length > 0 && !isUrgent(section));
    const left = written.filter(({ blocks }) => blocks.length === 0);
    return [
      ...inOrder(view.sections.filter(isUrgent), findings).flatMap((part) =>
        "items" in part ? this.findings(part, keeps) : (written.find(({ section }) => section === part)?.blocks ?? []),
      ),
      ...(folded.length > 0
        ? [`<details><summary>${tallies(folded)}</summary>`, ...folded.flatMap(({ blocks }) => blocks), "</details>"]
        : []),
      left.length > 0 ? `*Left out: ${tallies(left)}.*` : "",
    ];
  }

  private omissions(keeps: (part: Part) => boolean): string {
    const { upgrades, warnings } = this.review;
    const isLeft = (part: Part): boolean => !keeps(part);
    const changes = upgrades.flatMap(({ report }) => report?.changes.filter(isLeft) ?? []);
    const among = (category: Category): number => changes.filter((change) => change.category === category).length;
    const [breaking, security] = [among("breaking"), among("security")];
    const amounts: [number, string, string?][] = [
      [upgrades.filter(isLeft).length, "row of the table", "rows of the table"],
      [warnings.filter(isLeft).length, "warning"],
      [
        [...this.details.values()].flatMap(
          (details) => details?.findings.flatMap(({ items }) => items.filter(isLeft)) ?? [],
        ).length,
        "finding",
      ],
      [breaking, "breaking change"],
      [security, "security fix", "security fixes"],
      [changes.length - breaking - security, "lesser change"],
      [
        [...this.details.values()].filter((details) => details && isLeft(details)).length,
        "package's details",
        "packages' details",
      ],
    ];
    const parts = amounts.filter(([amount]) => amount > 0).map((amount) => pluralize(...amount));
    return `> **Shortened to fit ${this.options.maxLength} characters.** Left out: ${formatList(parts) || "the ends of the longest changes"}. Run \`changelens upgrades\` without \`--max-length\` to see everything.`;
  }
}

/** Markdown that can be posted as a comment: it notifies no one. */
export function renderReviewMarkdown(review: Review, options: MarkdownOptions = {}): string {
  const { maxLength = Infinity } = options;
  if (!(maxLength >= MIN_LENGTH)) {
    throw new ChangelensError("bad-option", `No review fits into ${maxLength} characters.`, {
      hint: `Allow at least ${MIN_LENGTH}. A comment on GitHub holds 65536.`,
    });
  }
  const comment = new Comment(review, options);
  const whole = comment.write(() => true);
  if (whole.length <= maxLength) return whole;

  const parts = byImportance(review, comment.details);
  const ranks = new Map(parts.map((part, rank) => [part, rank]));
  const write = (amount: number): string =>
    comment.write((part) => (ranks.get(part) ?? Infinity) < amount, Math.max(MIN_LENGTH, maxLength / 8));
  return write(mostThatFit(parts.length, (amount) => write(amount).length <= maxLength));
}
