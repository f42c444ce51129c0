import { resolve } from "node:path";
import valid from "semver/functions/valid.js";
import { ChangelensError } from "../../../core/model/errors.ts";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import { localGit, shallowWarnings } from "../../../history/read.ts";
import { type PackageJson, readPackageJson } from "../../../io/config/files.ts";
import { Git } from "../../../io/git.ts";
import { editTextFile } from "../../../io/text-file.ts";
import { listMerged, type Merged } from "../../../sources/forges/pull-requests/merged.ts";
import { withHttp } from "../../../sources/online.ts";
import type { ToolContext } from "../support/context.ts";
import { repositoryOf } from "../support/settings.ts";
import { checkState, findTrunk } from "./checks.ts";
import { sinceLastVersion } from "./pull-requests.ts";
import { sectionOf } from "./section.ts";
import { resolveSettings, type Settings } from "./settings.ts";
import type { Options } from "./types.ts";

export interface Outcome {
  /** Empty if no pull request belongs in it. */
  section: string;
  /** The caller prints it. */
  isForStdout: boolean;
}

function checkVersion(version: string | undefined): string {
  if (version && valid(version)) return version;
  throw new ChangelensError("bad-option", `version-number ${version ? "is invalid" : "not specified"}`, {
    hint: "Give the release's semantic version, as in --target-version 1.2.0.",
  });
}

function gitHubRepositoryOf(manifest: PackageJson): RepositoryLocation {
  const repository = repositoryOf(manifest);
  if (repository?.forge === "github") return repository;
  const message = manifest.repository
    ? "The repository in package.json is not an address on GitHub"
    : "No repository url specified in package.json";
  throw new ChangelensError("bad-config", message, {
    hint: 'Run this beside a package.json with "repository": { "type": "git", "url": "https://github.com/OWNER/NAME.git" }.',
  });
}

async function findMerged(
  repository: RepositoryLocation,
  base: string,
  { onlySince }: Settings,
  context: ToolContext,
): Promise<Merged[]> {
  const online = withHttp({
    ...context,
    env: { ...context.env, GITHUB_TOKEN: context.env.GH_TOKEN || context.env.GITHUB_TOKEN },
  });
  const list = (since: number): Promise<Merged[]> => listMerged(repository, { base, since }, online);
  if (onlySince !== undefined) return list(onlySince);
  const git = localGit(context);
  for (const warning of await shallowWarnings(git)) context.warn(warning);
  return sinceLastVersion(git, list);
}

/** Makes the section of a release, and puts it at the top of the changelog unless the settings say otherwise. */
export async function addSection(
  { targetVersion, ...options }: Partial<Options>,
  context: ToolContext,
): Promise<Outcome> {
  const version = checkVersion(targetVersion);
  const manifest = await readPackageJson(context.cwd);
  const [settings, repository] = [resolveSettings(options, manifest), gitHubRepositoryOf(manifest)];
  const git = new Git(context);
  const trunk = await findTrunk(git, repository, context.env);
  if (!settings.sloppy) await checkState(git, trunk, repository);

  const section = sectionOf(
    version,
    await findMerged(repository, trunk.branch, settings, context),
    repository,
    settings,
  );
  const { output, outputFile: name } = settings;
  if (!section && output !== "none") {
    context.warn({ message: `No valid pull requests found among those merged into ${trunk.branch}.` });
  } else if (output === "file") {
    await editTextFile(resolve(context.cwd, name), (text) => (text ? `${section}\n${text}` : section), { name });
  }
  return { section, isForStdout: output === "stdout" };
}
