import { MAINTENANCE } from "../core/classify/category-headings.ts";
import type { Classification } from "../core/classify/rule.ts";
import type { Change, ChangeCommit } from "../core/model/report.ts";
import { parseVersion, significance } from "../core/versions/version.ts";
import { isHousekeeping } from "./audience/wording.ts";
import { authorsOf } from "./authors.ts";
import { classifyCommit, type ReleaseContext } from "./classify.ts";
import { readFooters } from "./footers.ts";
import { kindOfLabels, type LabelCategories, mostNotable } from "./labels.ts";
import { References, type Tracker } from "./references.ts";
import type { Kind } from "./subject.ts";
import { lineToMarkdown, noteToMarkdown } from "./text.ts";
import type { Work } from "./work.ts";

export interface ChangeOptions extends Tracker {
  labels?: LabelCategories | undefined;
}

const marked = (rule: string): Classification => ({ category: "breaking", rule, breaking: { kind: "marked", rule } });

const HOUSEKEEPING: Kind = { category: "other", rule: "housekeeping-wording", isInternal: true };

/** The rule by which the author marks a commit as breaking. */
function markOn({ subject, footers }: Pick<Work, "subject" | "footers">): string | undefined {
  if (subject.hasBang) return "conventional-bang";
  if (footers.breaking.length > 0) return "breaking-footer";
  return subject.kind?.category === "breaking" ? subject.kind.rule : undefined;
}

const sameWords = (a: string, b: string): boolean =>
  a.toLowerCase().replace(/\.$/, "") === b.toLowerCase().replace(/\.$/, "");

/** Turns work into changes. */
export class CommitClassifier {
  private readonly references: References;
  private readonly labels: LabelCategories | undefined;

  constructor(options: ChangeOptions) {
    this.references = new References(options);
    this.labels = options.labels;
  }

  /** The changes of one release, in the order of its work. */
  changesOf(works: readonly Work[], version: string): Change[] {
    const parsed = parseVersion(version);
    // Authors who mark some breaks have had their chance to mark the rest.
    const release = { significance: parsed ? significance(parsed) : "minor", listsBreaks: works.some(markOn) };
    return works.map((work) => this.change(work, version, release));
  }

  private change(work: Work, version: string, release: ReleaseContext): Change {
    const { subject, parts, details, commit } = work;
    const told = details && !details.isByBot ? { ...work, footers: readFooters(details.body) } : undefined;
    const accounts = told || parts.length > 0 ? [work, ...(told ? [told] : []), ...parts] : [work];
    const labelled = details && kindOfLabels(details.labels, this.labels);
    const marker = accounts.find(markOn);
    const mark = marker ? markOn(marker) : labelled?.category === "breaking" && labelled.rule;

    const description = subject.description || commit.subject || "(no message)";
    const opening = lineToMarkdown(description, this.references.prose);
    // A label such as "chore" says less than a type does, and the commits speak for a title that has neither.
    const stated = (labelled?.isInternal ? undefined : labelled) ?? subject.kind ?? labelled;
    const kind = stated ?? (isHousekeeping(description) ? HOUSEKEEPING : undefined);
    let verdict = mark ? marked(mark) : classifyCommit(opening, subject, kind, release);
    const fromParts =
      verdict.rule === null && parts.length > 0 ? mostNotable(parts.map((part) => part.subject.kind)) : undefined;
    if (fromParts) verdict = classifyCommit(opening, subject, fromParts, release);

    // Users install none of a project's development dependencies.
    if (
      verdict.category === "dependencies" &&
      (kind === HOUSEKEEPING || /^(?:deps?-dev|dev-?deps?)$/.test(subject.scope ?? ""))
    )
      verdict = { category: "other", rule: HOUSEKEEPING.rule, breaking: null };
    const isInternal =
      verdict.rule === HOUSEKEEPING.rule || (fromParts ?? kind)?.isInternal || verdict.rule === "internal-wording";
    const change: Change = {
      version,
      category: verdict.category,
      heading: verdict.category === "other" && isInternal ? MAINTENANCE : null,
      text: mark ? [opening, ...this.notesOn(accounts, description)].join("\n\n") : opening,
      breaking: verdict.breaking,
      rule: verdict.rule,
      line: null,
      endLine: null,
      commit: this.commitOf(work, accounts),
    };
    if (subject.scope) change.scope = subject.scope;
    return change;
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
    const { hash, date } = work.commit;
    const commit: ChangeCommit = { hash, date, authors: authorsOf(work) };
    const pullRequest = this.references.pullRequestOf(work);
    const issues = this.references.issuesOf(accounts, pullRequest);
    if (work.subject.type) commit.type = work.subject.type;
    if (pullRequest) commit.pullRequest = pullRequest;
    if (issues) commit.issues = issues;
    return commit;
  }
}
