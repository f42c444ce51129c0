import { basename } from "node:path";
import type { Git } from "../io/git.ts";
import { foreseen } from "../model/errors.ts";
import { parseRepository } from "../model/repository.ts";
import { parseTag } from "../model/tag.ts";
import { readManifest } from "../sources/manifest.ts";
import { type Addresses, tagLike } from "./links.ts";
import type { Project } from "./project.ts";

/** A changelog can be kept without git, so its failure is no answer and no error. */
async function ask(git: Git, args: readonly string[]): Promise<string> {
  try {
    return (await git.run(args)).trim();
  } catch (error) {
    foreseen(error);
    return "";
  }
}

/** The tag for a version: by the configured prefix, else like the changelog's links, else like the newest tag. */
export async function tagFor(git: Git, project: Project, version: string, linked: string | undefined): Promise<string> {
  const { config, package: name, folder } = project;
  if (config.tagPrefix !== undefined) return config.tagPrefix + version;
  if (linked) return linked;
  const names: (string | null)[] = name ? [name, name.replace(/^@[^/]*\//, ""), basename(folder)] : [null];
  const isOwn = (tag: string): boolean => {
    const parsed = parseTag(tag);
    return parsed !== null && parsed.version.numbers.length > 1 && names.includes(parsed.package);
  };
  const tags = await ask(git, ["for-each-ref", "--sort=-creatordate", "--format=%(refname:strip=2)", "refs/tags"]);
  return tagLike(tags.split("\n").find(isOwn), version) ?? (name ? `${name}@${version}` : `v${version}`);
}

/** The links for a first release, if `link`, the git remote or package.json gives the repository's address. */
export async function firstAddresses(
  git: Git,
  { config, folder }: Project,
  tag: string,
  link = "",
): Promise<Addresses | undefined> {
  const { remote = "origin" } = config;
  const address = (await ask(git, ["config", "--get", `remote.${remote}.url`])) || remote;
  const repository = parseRepository(link) ?? parseRepository(address) ?? (await readManifest(folder)).repository;
  if (!repository) return undefined;
  const { url } = repository;
  const ref = encodeURI(tag);
  switch (config.forge ?? repository.forge) {
    case "gitlab":
      return { release: `${url}/-/tags/${ref}`, unreleased: `${url}/-/compare/${ref}...HEAD` };
    case "bitbucket":
      return { release: `${url}/src/${ref}`, unreleased: `${url}/branches/compare/HEAD%0D${ref}` };
    case "azure":
      return undefined;
    default:
      return { release: `${url}/releases/tag/${ref}`, unreleased: `${url}/compare/${ref}...HEAD` };
  }
}
