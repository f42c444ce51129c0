import type { RepositoryLocation } from "../model/repository.ts";
import type { ForgeClient } from "./forge.ts";
import { gitHubAccess, isKnownGitHub } from "./github/access.ts";
import { GitHubClient } from "./github/client.ts";
import type { Online } from "./source.ts";

/**
 * The client for a repository, or null if we cannot read its forge. A host that the user typed is taken for
 * GitHub Enterprise; one from a package's metadata is contacted only if the user has configured it.
 */
export async function connect(
  location: RepositoryLocation,
  namedBy: "user" | "package",
  online: Online,
): Promise<ForgeClient | null> {
  const { origin } = new URL(location.url);
  if (location.forge !== "github" || (namedBy === "package" && !isKnownGitHub(origin, online.env))) return null;
  return new GitHubClient(location.path, await gitHubAccess(origin, online), online);
}
