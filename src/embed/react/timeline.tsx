import { type ReactElement, useMemo } from "react";
import { groupBy } from "../../core/model/collections.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import { type Changelog, releaseKey } from "../../core/model/report.ts";

const MAX_BARS = 80;
/** The share of the width that a label needs, on a phone too. */
const LABEL_ROOM = 0.26;

interface Bar {
  name: string;
  /** The release in it with the most breaking changes. */
  worst: string;
  marked: number;
  implied: number;
  total: number;
}

/** Oldest first. When there are too many releases, neighbours share a bar. */
function barsOf({ releases, changes }: Changelog): Bar[] {
  const byRelease = groupBy(changes, releaseKey);
  const breaksIn = (name: string): number => byRelease.get(name)?.filter(({ breaking }) => breaking).length ?? 0;
  const size = Math.ceil(releases.length / MAX_BARS);
  const numbered = releases.map(releaseKey).reverse().entries();
  return [...groupBy(numbered, ([index]) => Math.floor(index / size)).values()].map((members) => {
    const names = members.map(([, name]) => name);
    const own = names.flatMap((name) => byRelease.get(name) ?? []);
    return {
      name: names.length > 1 ? `${names[0]} to ${names.at(-1)}` : String(names[0]),
      worst: names.reduce((worst, name) => (breaksIn(name) > breaksIn(worst) ? name : worst)),
      marked: own.filter(({ breaking }) => breaking?.kind === "marked").length,
      implied: own.filter(({ breaking }) => breaking?.kind === "implied").length,
      total: own.length,
    };
  });
}

const breaksOf = ({ marked, implied }: Bar): number => marked + implied;

/** The bars that break the most, as far as their labels have room. */
function labelledBars(bars: readonly Bar[]): Set<number> {
  const chosen = new Set<number>();
  const ranked = [...bars.entries()]
    .filter(([, bar]) => breaksOf(bar) > 0)
    .sort(([, a], [, b]) => breaksOf(b) - breaksOf(a));
  for (const [index] of ranked) {
    if ([...chosen].every((other) => Math.abs(other - index) >= LABEL_ROOM * bars.length)) chosen.add(index);
  }
  return chosen;
}

export function Timeline({ changelog }: { changelog: Changelog }): ReactElement {
  const bars = useMemo(() => barsOf(changelog), [changelog]);
  const [labelled, tallest] = [labelledBars(bars), Math.max(1, ...bars.map(({ total }) => total))];
  const breaking = bars.filter((bar) => breaksOf(bar) > 0).map((bar) => `${bar.name} (${breaksOf(bar)})`);
  const label = `Timeline of the releases. ${breaking.length > 0 ? `Breaking changes are in ${formatList(breaking)}.` : "None has breaking changes."}`;
  return (
    <div className="changelens-timeline" role="img" aria-label={label}>
      <div className="changelens-bars">
        {bars.map((bar, index) => (
          <div key={bar.name} title={`${bar.name}: ${pluralize(bar.total, "change")}, ${breaksOf(bar)} breaking`}>
            {labelled.has(index) && (
              <b data-edge={index < bars.length * 0.1 ? "start" : index + 1 > bars.length * 0.9 ? "end" : undefined}>
                {bar.worst}
              </b>
            )}
            {/* The square root keeps a patch release visible beside a major one. */}
            <div className="changelens-bar" style={{ height: `${Math.round(100 * Math.sqrt(bar.total / tallest))}%` }}>
              {bar.marked > 0 && <i className="changelens-breaking" style={{ flexGrow: bar.marked }} />}
              {bar.implied > 0 && <i className="changelens-implied" style={{ flexGrow: bar.implied }} />}
              {(bar.total > breaksOf(bar) || bar.total === 0) && <i style={{ flexGrow: bar.total - breaksOf(bar) }} />}
            </div>
          </div>
        ))}
      </div>
      <div className="changelens-axis">
        <span>{changelog.releases.at(-1)?.version}</span>
        <span className="changelens-legend">
          <i className="changelens-breaking" /> marked <i className="changelens-implied" /> implied <i /> other
        </span>
        <span>{changelog.releases[0]?.version}</span>
      </div>
    </div>
  );
}
