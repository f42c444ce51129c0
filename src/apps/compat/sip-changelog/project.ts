import { ChangelensError } from "../../../core/model/errors.ts";
import type { Repository } from "../../../core/model/report.ts";
import { readRemote } from "../../../history/remote.ts";
import { type PackageJson, readPackageJson } from "../../../io/config/files.ts";
import type { Context } from "../../../io/context.ts";
import type { Git } from "../../../io/git.ts";
import { repositoryOf } from "../support/settings.ts";

export interface Project {
  /** The top folder of the repository. */
  root: string;
  /** The release's name for readers. */
  name: string | undefined;
  /** The release's name in tags and files. */
  gitName: string | undefined;
  /** What a ticket's id is added to, to make its address. */
  ticketBase: string | undefined;
  repository: Repository | null;
}

/** The keys may be nested, or written with their dots. */
function sipKey(manifest: PackageJson, key: string): string | undefined {
  const nested = key.split(".").reduce((holder, name) => Object(holder)[name], manifest.sip);
  const value: unknown = nested ?? Object(manifest.sip)[key] ?? manifest[`sip.${key}`];
  if (value === undefined || typeof value === "string") return value || undefined;
  throw new ChangelensError("bad-config", `package.json needs a string for "sip.${key}".`, {
    hint: 'Write "sip": { "name": "Release 2.0", "gitname": "release_2_0", "confluence": { "url": "https://…/" } }.',
  });
}

export async function readProject(git: Git, { env }: Context): Promise<Project> {
  const root = await git.root();
  const manifest = await readPackageJson(root);
  const [name, url] = [sipKey(manifest, "name"), sipKey(manifest, "confluence.url")];
  return {
    root,
    name,
    gitName: sipKey(manifest, "gitname") ?? name?.toLowerCase().replace(/[^\p{L}\d]+/gu, "_"),
    ticketBase: url?.replace(/(?<=[a-z\d])$/i, "/"),
    repository: repositoryOf(manifest) ?? (await readRemote(git, {}, env)),
  };
}
