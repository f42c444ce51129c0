import { homedir } from "node:os";
import { join } from "node:path";
import { groupBy } from "../../../core/model/collections.ts";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { pluralize } from "../../../core/model/phrases.ts";
import { parseRepository } from "../../../core/model/repository.ts";
import { readJsonFile } from "../../../io/config/files.ts";
import type { Environment } from "../../../io/context.ts";
import { configuredGitHub, isKnownGitHub } from "../../../sources/forges/github/access.ts";
import { findPullRequests, type Wanted } from "../../../sources/forges/pull-requests/index.ts";
import { withHttp } from "../../../sources/online.ts";
import type { OnlineContext } from "../../../sources/source.ts";
import { inTerminal } from "../support/command.ts";
import { type Entry, pullRequestAt } from "./entry.ts";
import { type Project, urlOf } from "./project.ts";

function settingsFolder(env: Environment): string {
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support");
  if (process.platform === "win32") return env.APPDATA || join(homedir(), "AppData", "Roaming");
  return env.XDG_CONFIG_HOME || join(homedir(), ".config");
}

/** Falls back on the token that the user gave changelog-maker, which is for github.com alone. */
async function withSavedToken(env: Environment): Promise<Environment> {
  if (env.GITHUB_TOKEN || env.GH_TOKEN || configuredGitHub(env).web !== "https://github.com") return env;
  const path = join(settingsFolder(env), "changelog-maker", "config.json");
  const { token } = Object(await readJsonFile(path).catch(() => undefined));
  return typeof token === "string" ? { ...env, GITHUB_TOKEN: token } : env;
}

/** The repository to ask. A commit's text never chooses the host. */
function homeOf({ pullRequest }: Entry, project: Project, env: Environment): string {
  if (!pullRequest) return urlOf(project);
  const { url, owner, name } = pullRequest;
  const origin = URL.canParse(url) ? new URL(url).origin.replace(/^http:(?=\/\/github\.com$)/, "https:") : "";
  // Old commits of Node.js name its former organisation, which the API does not follow.
  return isKnownGitHub(origin, env) ? `${origin}/${owner === "iojs" ? "nodejs" : owner}/${name}` : "";
}

async function ask(home: string, entries: readonly Entry[], project: Project, online: OnlineContext): Promise<void> {
  const location = parseRepository(home, "github");
  if (!location) return;
  const pending = new Map<Wanted, Entry>();
  for (const entry of entries) {
    const { hash, committedAt } = entry.commit;
    pending.set({ number: entry.pullRequest?.number, hash, date: new Date(committedAt).toISOString() }, entry);
  }
  try {
    await findPullRequests(location, [...pending.keys()], online, (wanted, { number, labels }) => {
      const entry = pending.get(wanted);
      if (!entry) return;
      entry.labels = labels;
      entry.pullRequest ??= pullRequestAt(String(number), project);
      pending.delete(wanted);
    });
  } catch (error) {
    const { code, message, hint } = rethrowIfUnexpected(error);
    if (code === "bad-option") throw error;
    online.warn({
      code: "pull-requests-unavailable",
      message: `The pull requests of ${pluralize(pending.size, "commit")} were not read, so semver labels may be missing. ${message} ${hint}`,
    });
  }
}

/** Gives each entry the labels of its pull request, and finds the pull request of one that names none. */
export async function lookUp(entries: readonly Entry[], project: Project): Promise<void> {
  const env = await withSavedToken(process.env);
  await inTerminal(async (context) => {
    const online = withHttp({ ...context, env });
    for (const [home, members] of groupBy(entries, (entry) => homeOf(entry, project, env))) {
      await ask(home, members, project, online);
    }
  });
}
