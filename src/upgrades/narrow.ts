import type { Category } from "../core/model/report.ts";
import { narrowReport } from "../core/report/narrow.ts";
import type { Impact, Review, Upgrade } from "./review.ts";

function narrowUpgrade(upgrade: Upgrade, only: readonly Category[]): Upgrade {
  if (!upgrade.report) return upgrade;
  const { changes } = upgrade.report;
  const report = narrowReport(upgrade.report, only);
  const places = new Map(report.changes.map((change, index) => [change, index]));
  const mentions = upgrade.mentions.flatMap((mention) => {
    const change = changes[mention.change];
    const place = change && places.get(change);
    return place === undefined ? [] : { ...mention, change: place };
  });
  // A broken line stays, whatever the category of the note that explains it.
  const relinked = (impact: Impact): Impact => {
    const change = changes[impact.change ?? -1];
    if (change && !places.has(change)) places.set(change, report.changes.push(change) - 1);
    return { ...impact, change: change ? (places.get(change) ?? null) : null };
  };
  const deprecatedUses = only.includes("deprecations") ? upgrade.deprecatedUses.map(relinked) : [];
  return { ...upgrade, report, mentions, impacts: upgrade.impacts.map(relinked), deprecatedUses };
}

/** The review with the changes of some categories only. Every package keeps its row and its place. */
export function narrowReview(review: Review, only: readonly Category[]): Review {
  return { ...review, upgrades: review.upgrades.map((upgrade) => narrowUpgrade(upgrade, only)) };
}
