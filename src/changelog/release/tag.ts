import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { comparisonUrl, parseRepository } from "../../core/model/repository.ts";
import { readRemote } from "../../history/remote.ts";
import { inTagOrder, readTags, releaseTags } from "../../history/tags.ts";
import type { Git } from "../../io/git.ts";
import { readManifest } from "../../sources/manifest.ts";
import { type Addresses, tagLike } from "../document/addresses.ts";
import { tagNames } from "../packages.ts";
import type { Project } from "../project.ts";

/** A changelog can be kept without git, so here its failure only means that it has no answer. */
const unanswered = (error: unknown): undefined => void rethrowIfUnexpected(error);

async function newestTag(git: Git, { package: name, folder }: Project): Promise<string | undefined> {
  const tags = await readTags(git);
  const names = name ? tagNames({ name, folder }) : [undefined];
  const own = names.map((family) => releaseTags(tags, { package: family })).find((found) => found.length > 0);
  return inTagOrder(own ?? []).at(-1)?.name;
}

/** The tag for a version: by the configured prefix, else like the changelog's links, else like the newest tag. */
export async function tagFor(git: Git, project: Project, version: string, linked: string | undefined): Promise<string> {
  const { config, package: name } = project;
  if (config.tagPrefix !== undefined) return config.tagPrefix + version;
  const followed = linked ?? tagLike(await newestTag(git, project).catch(unanswered), version);
  return followed ?? (name ? `${name}@${version}` : `v${version}`);
}

export async function hasTag(git: Git, tag: string): Promise<boolean> {
  const result = await git.attempt(["show-ref", "--verify", "--quiet", `refs/tags/${tag}`]).catch(unanswered);
  return result?.status === 0;
}

/** The links for a first release, if `link`, the git remote or package.json gives the repository's address. */
export async function firstAddresses(
  git: Git,
  { config, folder }: Project,
  tag: string,
  link = "",
): Promise<Addresses | undefined> {
  const repository =
    parseRepository(link, config.forge) ??
    (await readRemote(git, config, process.env).catch(unanswered)) ??
    (await readManifest(folder)).repository;
  if (!repository) return undefined;
  const revision = { name: tag, isTag: true };
  return {
    release: comparisonUrl(repository, null, revision),
    unreleased: comparisonUrl(repository, revision, { name: "HEAD", isTag: false }),
  };
}
