import type { RepositoryLocation } from "../../core/model/repository.ts";
import type { OnlineContext } from "../source.ts";
import { forgeAccess } from "./access.ts";
import { bitbucket } from "./bitbucket.ts";
import { DialectClient } from "./client.ts";
import { gitea } from "./gitea.ts";
import { gitHubAccess, isKnownGitHub } from "./github/access.ts";
import { GitHubClient } from "./github/client.ts";
import { gitLab } from "./gitlab.ts";
import type { ForgeClient } from "./read-repository.ts";

const DIALECTS = [gitLab, gitea, bitbucket];

/**
 * The client for a repository, or null if we cannot read its forge. An unknown host that the user typed is taken for
 * GitHub Enterprise; one from a package's metadata is contacted only if the user has configured it.
 */
export async function connect(
  { forge, url, path }: RepositoryLocation,
  namedBy: "user" | "package",
  online: OnlineContext,
): Promise<ForgeClient | null> {
  const { origin } = new URL(url);
  if (forge === "github") {
    if (namedBy === "package" && !isKnownGitHub(origin, online.env)) return null;
    const access = await online.http.once(`access ${origin}`, () => gitHubAccess(origin, online));
    return new GitHubClient(path, access, online);
  }
  const dialect = DIALECTS.find(({ kind }) => kind === forge);
  if (!dialect) return null;
  const access = forgeAccess(dialect, origin, online.env);
  return namedBy === "user" || access.isKnown ? new DialectClient(dialect, path, access, online) : null;
}
