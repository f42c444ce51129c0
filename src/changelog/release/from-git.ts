import { resolve } from "node:path";
import { MAINTENANCE } from "../../core/classify/category-headings.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Category, Change } from "../../core/model/report.ts";
import { changeMarkdown } from "../../core/render/templates/entry.ts";
import { parseTag } from "../../core/versions/tag.ts";
import { compareVersions, type Version } from "../../core/versions/version.ts";
import { highestLevel, type Level, levelOf } from "../../history/increment.ts";
import { localGit } from "../../history/read.ts";
import type { NewEntry } from "../document/add.ts";
import { citedIn } from "../document/cited.ts";
import { byVersion, type Document } from "../document/document.ts";
import type { EntryType } from "../document/entry-types.ts";
import { generateFor } from "../generate/index.ts";
import type { Project } from "../project.ts";
import { isPlaceholder, pendingEntries } from "./pending.ts";
import { tagFor } from "./tag.ts";

export interface FromGit {
  entries: NewEntry[];
  /** The level that those commits call for, as in `generate --release auto`. */
  level: Level | undefined;
  /** The version of the tag that the commits follow. */
  since: Version | null;
  warnings: string[];
}

const BY_CATEGORY: Partial<Record<Category, EntryType>> = {
  security: "security",
  deprecations: "deprecated",
  features: "added",
  fixes: "fixed",
};
const BY_COMMIT_TYPE = new Map<string | undefined, EntryType>([
  ["feat", "added"],
  ["fix", "fixed"],
]);

/** Undefined for what users do not notice: chores, documentation and routine updates of dependencies. */
function typeOf({ category, heading, commit }: Change): EntryType | undefined {
  if (category === "dependencies") return BY_COMMIT_TYPE.get(commit?.type);
  if (category === "breaking") return commit?.type === "fix" ? "fixed" : "changed";
  if (category === "performance" || (category === "other" && heading !== MAINTENANCE)) return "changed";
  return BY_CATEGORY[category];
}

function pathsOf({ config, configFolder, folder, package: name }: Project): string[] | undefined {
  return config.path?.map((path) => resolve(configFolder, path)) ?? (name ? [folder] : undefined);
}

/** Entries for the commits since the last tag. */
export async function entriesFromGit(project: Project, document: Document): Promise<FromGit> {
  const { config, folder } = project;
  const latest = byVersion(document)[0]?.title.version;
  const git = localGit({ cwd: folder });
  const tag = await tagFor(git, project, latest?.text ?? "0.0.0", undefined);
  const own = project.package ? { package: parseTag(tag)?.package ?? project.package } : {};
  const options = { ...config, ...own, path: pathsOf(project), rollUp: false, unreleased: true, cwd: folder };
  const generated = await generateFor(undefined, options);
  const { report } = generated;

  const since = generated.latest?.version ?? null;
  if (latest && (!since || compareVersions(since, latest) < 0)) {
    throw new ChangelensError(
      "unknown-ref",
      `${latest.text} has no tag, so there is no telling which commits are new.`,
      {
        hint: `Get the tags with \`git fetch --tags\`, or tag its commit with \`git tag ${tag} COMMIT\`.`,
      },
    );
  }
  const pending = document.unreleased.flatMap((section) => pendingEntries(document, section));
  const isWritten = citedIn(pending.map(({ text }) => text));
  const changes = report.changes.filter((change) => !isWritten(change) && !isPlaceholder(change.text));
  const entries = changes.flatMap((change) => {
    const type = typeOf(change);
    if (!type) return [];
    // A break that is only implied stays unmarked, and `release` warns of it.
    const message = changeMarkdown({ ...change, breaking: null }, report);
    return { type, message, breaking: change.breaking?.kind === "marked" };
  });
  const warnings = report.warnings.filter(({ code }) => code !== "range-empty").map(({ message }) => message);
  return { entries, level: highestLevel(changes.map(levelOf)), since, warnings };
}
