import { groupBy } from "../model/collections.ts";
import { ChangelensError } from "../model/errors.ts";
import { isInLine, isLine } from "../versions/version.ts";
import { isBlank, nextFilled } from "./lines.ts";
import type { Mark } from "./outline.ts";
import { isUnreleasedTitle, readTitle, type Title } from "./title.ts";

export interface Section {
  mark: Mark;
  title: Title;
  /** Index of the line after its last. */
  end: number;
}

type Candidate = Omit<Section, "end">;

/** What follows a version in a heading that is about that version, such as "2.0 Migration Guide". */
const SUBJECT =
  /^(?:migrat|upgrad|support|compatib|breaking|deprecat|highlights|features|(?:bug ?)?fixes|contributors|and (?:earlier|older|before|below|later)|or (?:earlier|older|later))|\bguide$/i;

const nameOf = ({ title }: Candidate): string => title.name?.toLowerCase() ?? "";

/** A title that could be nothing else, wherever it stands. */
function isCertain({ title }: Candidate): boolean {
  if (title.version.numbers.length === 1) return title.announced && title.dated;
  if (title.dated) return true;
  if (title.tagged) return !title.name?.includes(" ");
  return !title.name && !title.remark;
}

/** `levels` are those of the file's certain titles. */
function isPossible({ mark, title }: Candidate, levels: ReadonlySet<number>): boolean {
  const [first = 0, second] = title.version.numbers;
  // A table of contents says "4.x Releases", and a line has no one date.
  if (isLine(title.version) && (title.date || /^releases\b/i.test(title.remark))) return false;
  if (title.dated) return true;
  // Among the other titles, "1.2.0 - Breaking changes" is one of them.
  const isSibling =
    title.version.numbers.length > 2 && !title.name && (levels.size > 0 ? levels.has(mark.level) : !title.runsOn);
  if (SUBJECT.test(title.remark) && !isSibling && (title.runsOn || !title.announced || title.name)) return false;
  if (second !== undefined)
    return (
      !(title.runsOn && title.version.numbers.length < 3) && !(title.name && title.remark && isLine(title.version))
    );
  // A lone number may be a step, a year or a count.
  return first < 1900 && (title.announced ? !title.runsOn : !title.remark);
}

/** Keeps the doubtful headings that look like their certain siblings, or that nothing contradicts. */
function chooseHeadings(candidates: readonly Candidate[], marks: readonly Mark[]): Candidate[] {
  const certain = candidates.filter((candidate) => isCertain(candidate) && isPossible(candidate, new Set()));
  const levels = new Set(certain.map(({ mark }) => mark.level));
  const possible = candidates.filter((candidate) => isPossible(candidate, levels));
  const names = new Set(certain.map(nameOf));
  const namesakes = groupBy(possible, nameOf);
  const isOften = (candidate: Candidate): boolean =>
    (namesakes.get(nameOf(candidate))?.length ?? 0) > Math.max(2, possible.length * 0.8);
  const byMark = new Map(possible.map((candidate) => [candidate.mark, candidate]));

  const chosen: Candidate[] = [];
  let open: Candidate | undefined;
  for (const mark of marks) {
    if (mark.style !== "heading") continue;
    if (open && mark.level <= open.mark.level) open = undefined;
    const candidate = byMark.get(mark);
    if (!candidate) continue;
    const { name, remark, version, announced } = candidate.title;
    const full = version.numbers.length > 2;
    const familiar = names.has(nameOf(candidate)) || (namesakes.get(nameOf(candidate))?.length ?? 0) > 1;
    // Under "## 2.1" may stand 2.1.3, but under "## 2.1.3" a version with words around it is a topic.
    const isTopic =
      open && !(isInLine(version, open.title.version) && version.numbers.length > open.title.version.numbers.length);
    const isSibling = open && name && !remark && nameOf(open) === nameOf(candidate);
    const fits = isTopic
      ? isSibling || (levels.has(mark.level) && !name && (full || announced))
      : !name || familiar || certain.length === 0 || (levels.has(mark.level) && !remark);
    // "Lantern 30" is a release only in a file that has nothing surer, and many like it.
    const isCount = version.numbers.length === 1 && !announced && name && (certain.length > 0 || !isOften(candidate));
    const isRecap = open && announced && !candidate.title.dated && isInLine(open.title.version, version);
    if (isRecap || (!isCertain(candidate) && (isCount || !fits))) continue;
    chosen.push(candidate);
    open = candidate;
  }
  return chosen;
}

/** A bold or plain line is a title only if it says little else, since sentences also start with versions. */
function isTitleLine({ mark, title }: Candidate, lines: readonly string[]): boolean {
  if (title.version.numbers.length === 1 && !title.announced && !title.dated) return false;
  if (title.runsOn && !title.dated) return false;
  const standsAlone = isBlank(lines[mark.start - 1]) || /^\W+$/.test(lines[mark.start - 1] ?? "");
  const leadsList = /^\s*[-*+] /.test(lines[mark.end] ?? "");
  const words = title.remark ? title.remark.split(" ").length : 0;
  if (title.dated)
    return (
      words <= ((standsAlone || (leadsList && !title.name)) && !title.runsOn ? 12 : 3) &&
      (standsAlone || !title.name || title.announced)
    );
  if (/\.$/.test(mark.text.trim()) && !standsAlone) return false;
  if (title.name) return words === 0 && (standsAlone || title.announced);
  return words === 0 ? standsAlone || title.announced || leadsList : standsAlone && words <= 8;
}

/** Among lines, a name must recur, or any short line that ends in a number would be a release. */
function withRecurringName(candidates: readonly Candidate[]): Candidate[] {
  const namesakes = groupBy(candidates, nameOf);
  return candidates.filter((candidate) => {
    const share = (namesakes.get(nameOf(candidate))?.length ?? 0) / candidates.length;
    return !candidate.title.name || share >= 0.2 || (candidate.title.dated && candidate.title.announced);
  });
}

const looksLikeDate = ({ title }: Candidate): boolean => /^(?:19|20)\d\d\.\d\d?\.\d\d?$/.test(title.version.text);

/** Straight under a title that has no date, "2024.03.09" is that date and no calendar version. */
function withoutBylines(found: readonly Candidate[], lines: readonly string[]): Candidate[] {
  return found.filter((candidate, index) => {
    const above = found[index - 1];
    if (!above || candidate.mark.style === "heading" || !looksLikeDate(candidate)) return true;
    const isCalendar = (above.title.version.numbers[0] ?? 0) >= 1900;
    return above.title.dated || isCalendar || nextFilled(lines, above.mark.end) !== candidate.mark.start;
  });
}

function chooseReleases(marks: readonly Mark[], lines: readonly string[]): Candidate[] {
  const read = (wanted: (mark: Mark) => boolean): Candidate[] =>
    marks.filter(wanted).flatMap((mark) => {
      const title = readTitle(mark.text);
      return title ? [{ mark, title }] : [];
    });
  const headings = chooseHeadings(
    read((mark) => mark.style === "heading"),
    marks,
  );
  const titleLines = withRecurringName(
    read(
      (mark) =>
        mark.style === "bold" ||
        mark.style === "plain" ||
        (mark.style === "item" && /^\w+ changes in\b/i.test(mark.text)),
    ).filter((line) => isTitleLine(line, lines)),
  );

  if (
    headings.length < 2 ||
    headings.every(({ title }) => !title.dated && title.version.numbers.length < 3 && isLine(title.version))
  ) {
    const items = read((mark) => mark.style === "item").filter(
      ({ mark, title }) =>
        !title.runsOn &&
        (title.version.numbers.length > 1 || title.announced) &&
        (!title.name || title.dated) &&
        !/^\[[^\]]*\]\(#/.test(mark.text),
    );
    const others =
      items.length > titleLines.length && (headings.length === 0 || items.length > 3)
        ? withRecurringName(items)
        : titleLines;
    if (headings.length === 0 || others.length > 1) return [...headings, ...others].sort(byLine);
  }

  // Old parts of a file often have plainer titles than the new ones.
  const names = new Set(["", ...headings.map(nameOf)]);
  const lastHeading = headings.at(-1)?.mark.start ?? 0;
  const plainer = titleLines.filter(
    (line) =>
      line.title.version.numbers.length > 1 &&
      !line.title.remark &&
      (line.mark.start > lastHeading
        ? line.title.date || line.title.announced || !line.title.name
        : line.title.date && names.has(nameOf(line))),
  );
  return [...headings, ...plainer].sort(byLine);
}

const byLine = (a: Candidate, b: Candidate): number => a.mark.start - b.mark.start;

/** A heading such as "3.x" or "Changelog for v3" that only gathers the releases under it. */
function gathers(outer: Candidate, next: Candidate | undefined, lines: readonly string[]): boolean {
  if (!next || next.mark.level <= outer.mark.level || outer.title.date) return false;
  const { version } = outer.title;
  if (!isInLine(next.title.version, version) || version.numbers.filter(Number.isFinite).length > 2) return false;
  return isLine(version) || version.numbers.length === 1 || nextFilled(lines, outer.mark.end) === next.mark.start;
}

/** A title takes about a kilobyte of memory once it is read, however short it is. */
const MAX_TITLES = 200_000;

function checkAmount(marks: readonly Mark[]): void {
  const mayBeTitle = ({ style, text }: Mark): boolean => (style === "item" ? /^\W*v?\d/ : /\d/).test(text);
  if (marks.length <= MAX_TITLES || marks.filter(mayBeTitle).length <= MAX_TITLES) return;
  throw new ChangelensError("too-large", "The changelog has more than the limit of 200,000 titles with a number.", {
    hint: "Cut it down to the releases that you need.",
  });
}

/** Divides a file into its releases. Other headings stay inside the release above them, so nothing is lost. */
export function findSections(marks: readonly Mark[], lines: readonly string[]): Section[] {
  checkAmount(marks);
  const found = withoutBylines(chooseReleases(marks, lines), lines);
  const titles = new Map(
    found.map((candidate, index) => [candidate.mark, gathers(candidate, found[index + 1], lines) ? null : candidate]),
  );
  const sections: Section[] = [];
  let open: Section | undefined;
  for (const mark of marks) {
    const candidate = titles.get(mark);
    const isBoundary =
      candidate !== undefined ||
      (open && mark.level <= open.mark.level && mark.style === open.mark.style && isUnreleasedTitle(mark.text));
    if (!isBoundary) continue;
    if (open) open.end = mark.start;
    open = candidate ? { ...candidate, end: lines.length } : undefined;
    if (open) sections.push(open);
  }
  return sections;
}
