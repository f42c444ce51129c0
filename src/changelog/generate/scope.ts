import { resolve } from "node:path";
import { parseTag } from "../../core/versions/tag.ts";
import { localGit } from "../../history/read.ts";
import { readTags, releaseTags } from "../../history/tags.ts";
import type { LoadedConfig } from "../../io/config/index.ts";
import { changelogOf } from "../document/changelog-file.ts";
import { type Package, tagNames, unknownPackage } from "../packages.ts";
import { findPlace } from "../project.ts";
import type { GenerateOptions } from "./options.ts";

/** The part of a repository that a changelog is generated for. */
export interface Scope {
  /** The workspace that was named, or that the working folder is in. */
  member: Package | undefined;
  /** The package's name as its tags spell it. */
  tags: string | undefined;
  /** Some tag has that name. */
  isTagged?: boolean;
  /** The path of its changelog, which may not exist yet. */
  changelog: string;
}

/** Finds the package and the changelog as `add` and `release` do. A name may also be one that only tags have. */
export async function scopeOf(loaded: LoadedConfig, options: GenerateOptions): Promise<Scope> {
  const { package: wanted, env, signal } = options;
  const cwd = resolve(options.cwd ?? ".");
  const { folder, member, packages } = await findPlace(loaded, cwd, wanted);
  const changelog = await changelogOf(folder, loaded.config);
  if (packages.length === 0 || (!member && wanted === undefined)) return { member, tags: wanted, changelog };

  const all = await readTags(localGit({ cwd, env, signal }));
  const names = member ? tagNames(member) : [wanted];
  const tags = names.find((name) => releaseTags(all, { package: name }).length > 0);
  if (tags) return { member, tags, isTagged: true, changelog };
  if (!member) throw unknownPackage(packages, wanted ?? "");
  // Packages that are released together share the bare tags.
  const sharesTags = wanted === undefined && all.some(({ name }) => parseTag(name)?.package === null);
  return { member, tags: sharesTags ? undefined : member.name, changelog };
}
