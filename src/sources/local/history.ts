import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Listing } from "../../core/model/listing.ts";
import { toPublished } from "../../history/listing.ts";
import { localGit, readHistory } from "../../history/read.ts";
import { readRemote } from "../../history/remote.ts";
import { outOfOrderWarnings } from "../../history/tags.ts";
import type { Context } from "../../io/context.ts";
import { isRepositoryRoot } from "../../io/folders.ts";
import { readManifest, safeFolder } from "../manifest.ts";
import { unscoped } from "../packages.ts";
import type { Query } from "../source.ts";

/** The releases of a repository that keeps no changelog, from its commits; null if the folder is no repository. */
export async function readLocalHistory(
  root: string,
  name: string,
  query: Query,
  context: Context,
): Promise<Listing | null> {
  // A folder inside a repository, such as an installed package, has no claim to that history.
  if (context.visitor?.isPublic || !isRepositoryRoot(root)) return null;
  // In a git hook these name the repository that is being committed to.
  const { GIT_DIR: _, GIT_WORK_TREE: __, ...env } = context.env;
  const git = localGit({ ...context, cwd: root, env });
  const own = query.package && safeFolder(`packages/${unscoped(query.package)}`);
  const paths = own && existsSync(join(root, own)) ? [own] : [];
  const [history, location, manifest] = await Promise.all([
    readHistory(git, { tags: { package: query.package }, paths }),
    readRemote(git, {}, env),
    readManifest(root),
  ]);
  const found = location ?? manifest.repository;
  const repository = found ? { forge: found.forge, url: found.url } : undefined;
  const releases = toPublished(history.releases, repository);
  if (releases.length === 0) {
    const tags = query.package ? `tags of a package named ${query.package}` : "version tags";
    throw new ChangelensError("no-releases", `${name} holds no changelog, and its history has no ${tags}.`, {
      hint: "Get the tags with `git fetch --tags`, or list the commits with `changelens generate`.",
    });
  }
  const title = query.package ?? manifest.name ?? found?.path ?? basename(root);
  context.warn({
    code: "from-history",
    message: `${title} has no changelog, so the changes come from its git history. Commits may not mention all that breaks.`,
  });
  for (const warning of [...history.warnings, ...outOfOrderWarnings(history.tags, !context.visitor)])
    context.warn(warning);
  return {
    source: { kind: "git", name: title, url: repository?.url ?? null, ...(repository && { repository }) },
    releases,
    warnings: [],
  };
}
