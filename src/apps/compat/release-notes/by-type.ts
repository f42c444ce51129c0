import { groupBy } from "../../../core/model/collections.ts";
import { pluralize } from "../../../core/model/phrases.ts";
import { pageUrl } from "../../../core/model/repository.ts";
import { oneLine } from "../../../core/render/printable.ts";
import { readRemote } from "../../../history/remote.ts";
import type { Git } from "../../../io/git.ts";
import type { ToolContext } from "../support/context.ts";
import { escapeXml } from "./layouts.ts";
import type { Commit } from "./types.ts";

const TYPES = ["build", "chore", "ci", "docs", "feat", "fix", "perf", "refactor", "revert", "style", "test"];
const HEADINGS: Readonly<Record<string, string>> = {
  chore: "Others",
  feat: "Features",
  fix: "Fixes",
  refactor: "Changed",
};
const HEADER = new RegExp(`^(${TYPES.join("|")})(?:\\([^()]*\\))?!?(?::|(?= ))`);

interface Entry {
  commit: Commit;
  heading: string;
  description: string;
}

/** A title pattern may have taken the type out of the title already. */
function entryOf(commit: Commit): Entry | [] {
  const [header = "", type = TYPES.find((name) => name === commit.type)] = HEADER.exec(commit.title) ?? [];
  return type ? { commit, heading: HEADINGS[type] ?? type, description: commit.title.slice(header.length).trim() } : [];
}

function entriesOf(commits: readonly Commit[], context: ToolContext): Entry[] {
  const entries = commits.flatMap(entryOf);
  if (entries.length < commits.length) {
    const amount = pluralize(commits.length - entries.length, "commit");
    context.warn({ message: `Left out ${amount} without a type such as "feat:" or "fix:".` });
  }
  return entries;
}

function sections(entries: readonly Entry[], mark: string, line: (entry: Entry) => string): string {
  return [...groupBy(entries, ({ heading }) => heading)]
    .map(([heading, members]) => `${mark}${heading}\n${members.map(line).join("\n")}\n\n`)
    .join("");
}

export function appstore(commits: readonly Commit[], context: ToolContext): string {
  return sections(entriesOf(commits, context), "", ({ description }) => ` ${description}`);
}

export async function changelog(commits: readonly Commit[], context: ToolContext, git: Git): Promise<string> {
  const entries = entriesOf(commits, context);
  const [remote, { findAccounts, creditedEmail }] = await Promise.all([
    readRemote(git, {}, context.env),
    import("./usernames.ts"),
  ]);
  const unnamed = entries.map(({ commit }) => commit).filter(({ username }) => !username);
  const { web, logins } = await findAccounts(unnamed, remote, context);
  return sections(entries, "### ", ({ commit, description }) => {
    const email = creditedEmail(commit);
    const login = oneLine(String(commit.username || (logins.get(email) ?? "")));
    const credit = login ? `[@${escapeXml(login)}](${web}/${encodeURIComponent(login)})` : escapeXml(email);
    const short = commit.sha1.slice(0, 10);
    const hash = remote ? `[${short}](${pageUrl(remote, "commit", commit.sha1)})` : short;
    return `- ${escapeXml(description)} (${hash} by ${credit})`;
  });
}
