import type { RepositoryLocation } from "../core/model/repository.ts";
import type { Environment } from "../io/context.ts";
import { isKnownGitHub } from "../sources/forges/github/access.ts";
import { locate } from "../sources/forges/hosts.ts";
import { safeFolder } from "../sources/manifest.ts";
import type { RegistryPackage } from "./registry-package.ts";

type Address = string | null | undefined;

/** Any address with two segments reads as a repository, so only one on a forge is taken for one. */
function onForge(address: Address, env: Environment): RepositoryLocation | null {
  const location = address?.includes(":") ? locate(address, env) : null;
  if (location?.forge !== "github") return location;
  return isKnownGitHub(new URL(location.url).origin, env) && !/^(?:sponsors|orgs)\//.test(location.path)
    ? location
    : null;
}

/** Where a package's code and notes are, from the links in its metadata. `sources` come best first. */
export function homeOf(
  sources: readonly Address[],
  notes: Address,
  env: Environment,
): Pick<RegistryPackage, "repository" | "folder" | "changelog" | "notesUrl"> {
  const linked = onForge(notes, env);
  const repository = sources.map((address) => onForge(address, env)).find(Boolean) ?? linked;
  return {
    repository,
    folder: repository?.isFile ? undefined : safeFolder(repository?.inside),
    changelog:
      linked?.isFile && linked.url.toLowerCase() === repository?.url.toLowerCase()
        ? safeFolder(linked.inside)
        : undefined,
    notesUrl: notes?.startsWith("http") ? notes : undefined,
  };
}
