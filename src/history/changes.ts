import { classify } from "../classify/classify.ts";
import type { Verdict } from "../classify/rule.ts";
import { headingFor, MAINTENANCE } from "../model/headings.ts";
import { escapeMarkdown } from "../model/markup.ts";
import type { Category, Change, ChangeCommit } from "../model/report.ts";
import { parseVersion, type Significance, significance } from "../model/version.ts";
import { authorsOf } from "./authors.ts";
import { readFooters } from "./footers.ts";
import { kindOfLabels, type LabelCategories, mostNotable } from "./labels.ts";
import { References, type Tracker } from "./references.ts";
import type { Kind } from "./subject.ts";
import { lineToMarkdown, noteToMarkdown } from "./text.ts";
import type { Work } from "./work.ts";

export interface ChangeOptions extends Tracker {
  labels?: LabelCategories | undefined;
}

/** A commit that says "Thanks" or "See the changelog" is still a change. */
const NO_CHANGE = new Set<Category>(["credits", "thanks", "artifacts"]);

const marked = (rule: string): Verdict => ({ category: "breaking", rule, breaking: { kind: "marked", rule } });

/** The rule by which the author marks a commit as breaking. */
function markOn({ subject, footers }: Pick<Work, "subject" | "footers">): string | undefined {
  if (subject.hasBang) return "conventional-bang";
  if (footers.breaking.length > 0) return "breaking-footer";
  return subject.kind?.category === "breaking" ? subject.kind.rule : undefined;
}

/** Reads a commit the way `compare` will read its entry: the same words, under the heading that it will have. */
function verdictOn(text: string, kind: Kind | undefined, release: Significance): Verdict {
  const under = (heading: string | undefined): Verdict =>
    classify(text, { headings: heading ? [heading] : [], significance: release });
  const first = under(kind && headingFor({ ...kind, heading: kind.isInternal ? MAINTENANCE : null }, release));
  if (NO_CHANGE.has(first.category))
    return { category: kind?.category ?? "other", rule: kind?.rule ?? null, breaking: null };
  if (first.category === kind?.category) return { ...first, rule: kind.rule };
  // In a major release fainter wording counts, and how faint depends on the heading.
  if (first.breaking || release !== "major") return first;
  const second = under(headingFor({ ...first, heading: null }, release));
  return second.breaking ? second : first;
}

const sameWords = (a: string, b: string): boolean =>
  a.toLowerCase().replace(/\.$/, "") === b.toLowerCase().replace(/\.$/, "");

/** Turns work into changes. */
export class Interpreter {
  private readonly references: References;
  private readonly labels: LabelCategories | undefined;

  constructor(options: ChangeOptions) {
    this.references = new References(options);
    this.labels = options.labels;
  }

  /** The changes of one release, in the order of its work. */
  changesOf(works: readonly Work[], version: string): Change[] {
    const parsed = parseVersion(version);
    const release = parsed ? significance(parsed) : "minor";
    return works.map((work) => this.change(work, version, release));
  }

  private change(work: Work, version: string, release: Significance): Change {
    const { subject, parts, details, commit } = work;
    const told = details && !details.isByBot ? [{ ...work, footers: readFooters(details.body) }] : [];
    const accounts = [work, ...told, ...parts];
    const labelled = details && kindOfLabels(details.labels, this.labels);
    const mark = accounts.map(markOn).find(Boolean) ?? (labelled?.category === "breaking" ? labelled.rule : undefined);

    const description = subject.description || commit.subject || "(no message)";
    const opening = lineToMarkdown(description, this.references.prose);
    // A label such as "chore" says less than a type does, and the commits speak for a title that has neither.
    const kind = (labelled?.isInternal ? undefined : labelled) ?? subject.kind ?? labelled;
    const words = subject.scope
      ? `${subject.type ?? ""}${subject.type ? `(${subject.scope})` : subject.scope}: ${opening}`
      : opening;
    let verdict = mark ? marked(mark) : verdictOn(words, kind, release);
    const fromParts = verdict.rule === null ? mostNotable(parts.map((part) => part.subject.kind)) : undefined;
    if (fromParts) verdict = verdictOn(words, fromParts, release);

    return {
      version,
      category: verdict.category,
      heading: verdict.category === "other" && (fromParts ?? kind)?.isInternal ? MAINTENANCE : null,
      ...(subject.scope && { scope: subject.scope }),
      text: mark ? [opening, ...this.notesOn(accounts, description)].join("\n\n") : opening,
      breaking: verdict.breaking,
      rule: verdict.rule,
      line: null,
      endLine: null,
      commit: this.commitOf(work, accounts),
    };
  }

  /** What the author says of the break, where that is more than the subject again. */
  private notesOn(accounts: readonly Work[], description: string): string[] {
    const notes = accounts.flatMap((account) => {
      const written = account.footers.breaking.filter(Boolean);
      return written.length === 0 && markOn(account) ? [account.subject.description] : written;
    });
    return [...new Set(notes)]
      .filter((note) => note && !sameWords(note, description))
      .map((note) => noteToMarkdown(note, this.references.prose));
  }

  private commitOf(work: Work, accounts: readonly Work[]): ChangeCommit {
    const { hash, committer } = work.commit;
    const commit: ChangeCommit = { hash, date: committer.date, authors: authorsOf(work) };
    const pullRequest = this.references.pullRequestOf(work);
    const issues = this.references.issuesOf(accounts).filter(({ id }) => id !== pullRequest?.id);
    if (work.subject.type) commit.type = work.subject.type;
    if (pullRequest) commit.pullRequest = pullRequest;
    if (issues.length > 0) commit.issues = issues;
    return commit;
  }
}

/** One change that names everyone who worked on these, by their handle where it is known. Bots are left out. */
export function creditsFor(changes: readonly Change[], version: string): Change[] {
  const authors = changes.flatMap(({ commit }) => commit?.authors ?? []).filter(({ name }) => !name.endsWith("[bot]"));
  const handles = new Map(authors.flatMap(({ name, handle }) => (handle ? [[name, `@${handle}`] as const] : [])));
  const names = new Set(
    authors.map(({ name, handle }) => (handle ? `@${handle}` : (handles.get(name) ?? escapeMarkdown(name)))),
  );
  const key = (name: string): string => name.replace(/^@/, "").toLowerCase();
  const text = [...names].sort((a, b) => (key(a) < key(b) ? -1 : 1)).join(", ");
  const credit = { heading: null, text, breaking: null, rule: "contributors", line: null, endLine: null };
  return text ? [{ version, category: "credits", ...credit }] : [];
}
