import { type Context, classify } from "../classify/classify.ts";
import { BREAKING_SECTION, classifyHeading, type HeadingRule, scopeIn } from "../classify/headings.ts";
import { POINTER_RULE } from "../classify/pointer.ts";
import { groupBy } from "../model/collections.ts";
import type { Entry, Notes, PublishedRelease } from "../model/listing.ts";
import { stripMarkdown } from "../model/markup.ts";
import type { Change, Release } from "../model/report.ts";
import { lineUrl } from "../model/repository.ts";
import { splitNotes } from "../notes/entries.ts";
import { parseVersion, significance } from "../versions/version.ts";
import { withExplanations, withoutStaleHeadings } from "./breaking-sections.ts";
import { SimilarChanges } from "./similar-changes.ts";

/** A list this long is a list of changes, whatever line leads it. */
const MAX_DETAILS = 12;

class ChangeReader {
  private readonly release: Release;
  private readonly findCues: Context["findCues"];
  private significance: Context["significance"];
  private listsBreaks = false;

  constructor(release: Release, findCues: Context["findCues"]) {
    const version = parseVersion(release.version);
    this.release = release;
    this.findCues = findCues;
    this.significance = version ? significance(release.prerelease ? { ...version, stage: "pre" } : version) : "minor";
  }

  read(notes: readonly Notes[]): Change[] {
    const files = groupBy(notes, ({ url }) => url);
    return [...files.values()].flatMap((parts) => this.readFile(parts).map((change) => this.placed(change, parts[0])));
  }

  /** A release may have notes in several files, and a change's lines refer to the first. */
  private placed(change: Change, { url, scope }: Partial<Notes> = {}): Change {
    const scoped = scope ? { ...change, scope } : change;
    if (!url || url === this.release.changelogUrl) return scoped;
    return { ...scoped, line: null, endLine: null, url: lineUrl(url, change.line) };
  }

  private readFile(notes: readonly Notes[]): Change[] {
    const entries = notes.flatMap((part) => splitNotes(part, this.release.version));
    const headings = new Set(entries.flatMap((entry) => entry.headings));
    this.listsBreaks = [...headings].some((heading) => BREAKING_SECTION.test(classifyHeading(heading)?.id ?? ""));
    // "This release has breaking changes" is as good as a new major number.
    const intro = entries.slice(0, 3).filter((entry) => entry.prose);
    if (intro.some((entry) => this.change(entry, []).rule === "breaking-statement")) this.significance = "major";
    const changes = withExplanations(withoutStaleHeadings(entries)).flatMap((entry) =>
      this.changesOf(entry, entry.headings),
    );
    return this.withoutRepeats(changes);
  }

  private change(entry: Entry, headings: readonly string[], implied = true): Change {
    const { category, breaking, rule, cues } = classify(entry.text, {
      headings,
      significance: this.significance,
      listsBreaks: this.listsBreaks,
      implied,
      findCues: this.findCues,
    });
    const { version, package: name } = this.release;
    const { text, line, endLine } = entry;
    const scope = scopeIn(headings);
    return {
      version,
      ...(name && { package: name }),
      category,
      heading: headings.at(-1) ?? null,
      ...(scope && { scope }),
      text,
      breaking,
      rule,
      line,
      endLine,
      ...(cues && { possiblyBreaking: true, cues }),
    };
  }

  /** A line that leads a list is a label for separate changes, or the start of one change with details. */
  private changesOf(entry: Entry, headings: readonly string[]): Change[] {
    if (!entry.group) return [this.change(entry, headings)];
    const { lead, items } = entry.group;
    const label = stripMarkdown(lead.text).replace(/ ?[:：]$/, "");
    const words = label.split(/\s+/).length;
    const under = (path: readonly string[]): Change[] => items.flatMap((item) => this.changesOf(item, path));

    const isLabel = !entry.prose && words <= (/:$/.test(lead.text) ? 7 : 4) && !/\d\.\d|\]\(|\.$/.test(lead.text);
    const kind = isLabel ? kindNamed(label, lead.text) : undefined;
    if (kind) return under([...headings, label]);

    const whole = this.change(entry, headings);
    const leader = this.change(lead, headings);
    const isSectionBreaking = leader.breaking !== null && leader.rule?.endsWith("-heading");
    if (entry.prose ? leader.breaking && !isSectionBreaking && leader.rule !== "breaking-statement" : !isLabel)
      return [whole];
    const parts = under(headings);
    const isMixed = parts.some((part) => part.category !== whole.category);
    if (!isMixed && items.length <= MAX_DETAILS && !(isSectionBreaking && entry.prose)) return [whole];
    if (!entry.prose)
      return leader.breaking && !isSectionBreaking ? [whole] : parts.map((part) => withLabel(part, label));
    // "These changes are breaking:" speaks for its list, and "This release has breaking changes. It adds:" does not.
    const speaksForList =
      leader.rule === "breaking-statement" && /(?:breaking|incompatible)[^.]*$/i.test(label.slice(-200));
    return speaksForList ? [whole] : [leader, ...parts];
  }

  /** Generated notes list a breaking commit again under its type. The second listing is no second break. */
  private withoutRepeats(changes: Change[]): Change[] {
    const isInferred = (change: Change): boolean => change.breaking?.kind === "implied" || !!change.possiblyBreaking;
    if (!changes.some(isInferred)) return changes;
    const marked = new SimilarChanges(changes.filter((change) => change.breaking?.kind === "marked"));
    return changes.map((change) => {
      if (!isInferred(change) || !marked.find(change)) return change;
      const { possiblyBreaking, cues: _, ...plain } = change;
      if (possiblyBreaking) return plain;
      const headings = change.heading ? [change.heading] : [];
      return this.change({ ...change, headings }, headings, false);
    });
  }
}

/** The kind of change that the lead of a list names. "Fix the parser:" and "Updated dependencies" are changes. */
function kindNamed(label: string, written: string): HeadingRule | undefined {
  const kind = classifyHeading(label);
  if (kind?.id === "breaking-heading" && /changes:$/i.test(written)) return kind;
  const isChange = /^(?:fix|add|improve|remov)\w* (?!bugs|issues|features|apis)\w/i.test(label);
  const isShort = label.split(/\s+/).length <= (/[:：*]$/.test(written) ? 4 : 2);
  return isShort && !isChange && kind?.category !== "dependencies" ? kind : undefined;
}

function withLabel(change: Change, label: string): Change {
  const name = label.replace(/[*_[\]<\\]/g, (mark) => (label.includes("`") ? mark : `\\${mark}`));
  return { ...change, text: `**${name}:**${/^(?:```|[-*+>] )/.test(change.text) ? "\n\n" : " "}${change.text}` };
}

/**
 * The changes of one release, in the order of its notes. If those only point elsewhere, the supplement stands in
 * for them; otherwise it adds the breaking changes and security fixes that they lack.
 */
export function changesOf(
  { release, notes, supplement }: PublishedRelease,
  { findCues }: Pick<Context, "findCues"> = {},
): Change[] {
  const reader = new ChangeReader(release, findCues);
  const changes = reader.read(notes);
  if (!supplement) return changes;
  if (changes.every(({ rule }) => rule === POINTER_RULE)) return reader.read(supplement);

  const told = new SimilarChanges(changes);
  const dangers = reader.read(supplement).filter(({ category }) => category === "breaking" || category === "security");
  const replaced = new Set<Change>();
  const added = dangers.filter((danger) => {
    const twin = told.find(danger);
    if (
      twin?.breaking?.kind === "marked" ||
      (twin?.category === danger.category && twin.breaking?.kind === danger.breaking?.kind)
    )
      return false;
    if (twin && stripMarkdown(twin.text).length <= stripMarkdown(danger.text).length) replaced.add(twin);
    return true;
  });
  return [...changes.filter((change) => !replaced.has(change)), ...added];
}
