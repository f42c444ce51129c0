import * as v from "valibot";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import { json } from "../../../io/http.ts";
import type { Reply } from "../../../io/transport.ts";
import { gitHubAccess, isKnownGitHub } from "../../../sources/forges/github/access.ts";
import { withHttp } from "../../../sources/online.ts";
import type { ToolContext } from "../support/context.ts";
import type { Commit } from "./types.ts";

const PRIVATE_ADDRESS = /^(?:\d+\+)?([\w[\]-]+)@users\.noreply\.github\.com$/i;
/** Seconds. An address seldom moves to another account. */
const FRESH_FOR = 24 * 3600;

const account = v.nullish(v.object({ login: v.optional(v.string()) }));
const commitReply = v.object({ author: account, committer: account });
const searchReply = v.object({ items: v.array(account) });

/** What is merged on GitHub's pages has GitHub as its committer, and there the author is the one to credit. */
const roleIn = ({ committerEmail }: Commit): "author" | "committer" =>
  committerEmail === "noreply@github.com" ? "author" : "committer";

export const creditedEmail = (commit: Commit): string => commit[`${roleIn(commit)}Email`];

export interface Accounts {
  /** Where their pages are. */
  web: string;
  /** By email address. */
  logins: Map<string, string>;
}

/** Asks once for each address: of a commit that has it, and failing that of the search, which allows 30 a minute. */
export async function findAccounts(
  commits: readonly Commit[],
  remote: RepositoryLocation | null,
  context: ToolContext,
): Promise<Accounts> {
  const env = { ...context.env, GITHUB_TOKEN: context.env.GITHUB_AUTH || context.env.GITHUB_TOKEN };
  const home = remote && isKnownGitHub(new URL(remote.url).origin, env) ? remote : null;
  const { api, web, service, hasToken } = await gitHubAccess(home ? new URL(home.url).origin : undefined, { env });
  const { http } = withHttp(context);
  const ask = <Schema extends v.GenericSchema>(path: string, schema: Schema): Promise<v.InferOutput<Schema> | null> => {
    const read = (reply: Reply): unknown => (reply.status === 200 ? v.parse(schema, json(reply)) : null);
    return http.get(`${api}/${path}`, { service, read, freshFor: FRESH_FOR });
  };
  const lookUp = async (email: string, commit: Commit): Promise<string | undefined> => {
    context.progress("Asking GitHub for usernames");
    const known = home && (await ask(`repos/${home.path}/commits/${encodeURIComponent(commit.sha1)}`, commitReply));
    if (known) return known[roleIn(commit)]?.login;
    if (!email.includes("@")) return undefined;
    return (await ask(`search/users?q=${encodeURIComponent(`${email} in:email`)}`, searchReply))?.items[0]?.login;
  };

  const logins = new Map<string, string>();
  const unknown = new Map<string, Commit>();
  // The oldest commit of each is the likeliest to have been pushed.
  for (const commit of commits) {
    const email = creditedEmail(commit);
    const login = PRIVATE_ADDRESS.exec(email)?.[1];
    if (login) logins.set(email, login);
    else if (email) unknown.set(email, commit);
  }
  const warn = (reason: string): void => context.warn({ message: `Email addresses stand in for usernames. ${reason}` });
  if (!hasToken && unknown.size > 0) warn("Set GITHUB_AUTH to a GitHub token to have them looked up.");
  try {
    for (const [email, commit] of hasToken ? unknown : []) {
      const login = await lookUp(email, commit);
      if (login) logins.set(email, login);
    }
  } catch (error) {
    warn(rethrowIfUnexpected(error).message);
  }
  return { web, logins };
}
