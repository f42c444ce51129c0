// Reports and reviews as lists of items, the worst first.

import { groupBy } from "../../core/model/collections.ts";
import { formatList } from "../../core/model/phrases.ts";
import { type Advisory, type Change, GUIDE_RULE, isThreat, type Report, releaseKey } from "../../core/model/report.ts";
import { CATEGORY_NAMES } from "../../core/render/names.ts";
import { oneLine } from "../../core/render/printable.ts";
import { rowOf } from "../../upgrades/render/summary.ts";
import type { Impact, Review, Upgrade } from "../../upgrades/review.ts";
import { typeCheckGap } from "../../upgrades/verdict.ts";
import { type Item, quote } from "./answer.ts";

function changeText(change: Change): string {
  const origin =
    change.rule === GUIDE_RULE ? "upgrade guide" : change.breaking?.kind === "implied" && "implied by its wording";
  const facts = [releaseKey(change), origin, change.url].filter(Boolean).join(", ");
  return `- ${oneLine(facts)}\n${quote(change.scope ? `${change.scope}: ${change.text}` : change.text)}`;
}

const advisoryText = ({ id, severity, status, summary }: Advisory): string =>
  `- ${oneLine(id)}, ${status}, severity ${severity ?? "unknown"}\n${quote(summary)}`;

const under = (heading: string, texts: readonly string[]): Item[] => texts.map((text) => ({ heading, text }));

const isUrgent = ({ category, possiblyBreaking }: Change): boolean =>
  possiblyBreaking === true || ["breaking", "security", "deprecations"].includes(category);

function changeItems(changes: readonly Change[], prefix = ""): Item[] {
  const titleOf = ({ possiblyBreaking, category }: Change): string =>
    possiblyBreaking ? "Worth a look" : CATEGORY_NAMES[category].title;
  const rank = ({ breaking, possiblyBreaking }: Change): number => (breaking ? 0 : possiblyBreaking ? 1 : 2);
  return changes
    .toSorted((a, b) => rank(a) - rank(b))
    .map((change) => ({ heading: prefix + titleOf(change), text: changeText(change) }));
}

export function reportItems({ warnings, advisories = [], changes }: Report): Item[] {
  return [
    ...under(
      "Warnings",
      warnings.map(({ message }) => quote(message)),
    ),
    ...under("New advisories", advisories.filter(isThreat).map(advisoryText)),
    ...changeItems(changes.filter(isUrgent)),
    ...under("Other advisories", advisories.filter((advisory) => !isThreat(advisory)).map(advisoryText)),
    ...changeItems(changes.filter((change) => !isUrgent(change))),
  ];
}

/** For one upgrade: what must be changed, what must be read, and the rest. */
function tiersOf(upgrade: Upgrade): Item[][] {
  const { name, report, impacts, deprecatedUses, mentions, notices, problem, advisories } = upgrade;
  const [prefix, changes, told] = [`${oneLine(name)}: `, report?.changes ?? [], new Set<Change | undefined>()];
  const explanation = (index: number | null): string => {
    const change = changes[index ?? -1];
    const text = !change
      ? "No note explains it."
      : told.has(change)
        ? "Its note is quoted above."
        : `Explained by:\n${changeText(change)}`;
    told.add(change);
    return text;
  };
  const lineText = ({ file, line, column, message, source, change }: Impact): string =>
    `- ${oneLine(file)}:${line}:${column}\n${quote(`${source}\n${message}`)}\n${explanation(change)}`;
  const gaps = [
    problem?.message,
    typeCheckGap(upgrade),
    ...notices.map(({ message }) => message),
    ...(report?.warnings ?? []).map(({ message }) => message),
  ];
  const first = [
    ...under(`${prefix}new advisories`, advisories?.filter(isThreat).map(advisoryText) ?? []),
    ...under(`${prefix}lines to change`, impacts.map(lineText)),
  ];
  const mentioned = [...groupBy(mentions, ({ change }) => change)].map(
    ([change, places]) =>
      `- ${oneLine(formatList(places.map(({ file, line }) => `${file}:${line}`)))}\n${explanation(change)}`,
  );
  const second = [
    ...under(
      `${prefix}notices and gaps`,
      [...new Set(gaps)].flatMap((text) => (text ? quote(text) : [])),
    ),
    ...under(`${prefix}lines that mention a change`, mentioned),
    ...under(`${prefix}newly deprecated uses`, deprecatedUses.map(lineText)),
  ];
  const rest = changes.filter((change) => isUrgent(change) && !told.has(change));
  const others = under(
    `${prefix}other advisories`,
    advisories?.filter((advisory) => !isThreat(advisory)).map(advisoryText) ?? [],
  );
  return [
    first,
    second,
    changeItems(
      rest.filter(({ breaking }) => breaking),
      prefix,
    ),
    [
      ...others,
      ...changeItems(
        rest.filter(({ breaking }) => !breaking),
        prefix,
      ),
    ],
  ];
}

export function reviewItems({ upgrades, warnings }: Review): Item[] {
  const rowText = (upgrade: Upgrade): string => {
    const { verdict, name, from, to, breaking, remarks } = rowOf(upgrade);
    const details = [Number(breaking) > 0 && `${breaking} breaking`, remarks].filter(Boolean).join(", ");
    return `- ${verdict}: ${name} ${from} → ${to}${details && ` (${details})`}`;
  };
  const tiers = upgrades.map(tiersOf);
  const tier = (index: number): Item[] => tiers.flatMap((own) => own[index] ?? []);
  return [
    ...under("Upgrades", upgrades.filter(({ verdict }) => verdict !== "clear").map(rowText)),
    ...under(
      "Warnings",
      warnings.map(({ message }) => quote(message)),
    ),
    ...tier(0),
    ...tier(1),
    ...under("Nothing found", upgrades.filter(({ verdict }) => verdict === "clear").map(rowText)),
    ...tier(2),
    ...tier(3),
  ];
}
