import * as v from "valibot";
import { ChangelensError } from "../../core/model/errors.ts";
import { parseRepository } from "../../core/model/repository.ts";
import { parseTag } from "../../core/versions/tag.ts";
import { isInLine, parseVersion, type Version } from "../../core/versions/version.ts";
import { json } from "../../io/http.ts";
import type { Reply } from "../../io/transport.ts";
import { gitHubAccess } from "../../sources/forges/github/access.ts";
import { isPublic } from "../../sources/forges/github/schema.ts";
import { enterpriseRunner } from "../../sources/forges/hosts.ts";
import { connect } from "../../sources/forges/index.ts";
import type { OnlineContext } from "../../sources/source.ts";
import type { Visibility } from "../private.ts";
import { type BrokenLine, highestVersion, NoVersionsError, type RegistryPackage } from "../registry-package.ts";
import { semverScheme } from "../semver.ts";
import { breaksIn, type Inputs, readInputs } from "./inputs.ts";
import { dependencyOf, folderIn, isPrefixOf, repositoryOf, usesIn } from "./workflows.ts";

const PUBLIC_GITHUB = "https://github.com";
const TAGS_PER_PAGE = 100;
/** The newest tags come first, and without a token GitHub allows few requests. */
const MAX_TAG_PAGES = 3;

const taggedCommits = v.array(v.object({ name: v.string(), commit: v.object({ sha: v.string() }) }));

/** Undefined if that GitHub has no such repository. */
async function ask<Value>(
  origin: string,
  path: string,
  read: (value: unknown) => Value,
  online: OnlineContext,
): Promise<Value | undefined> {
  const { api, service } = await online.http.once(`access ${origin}`, () => gitHubAccess(origin, online));
  return online.http.get(`${api}/repos/${path}`, {
    service,
    read: (reply: Reply) => (reply.status === 200 ? read(json(reply)) : undefined),
  });
}

const isOpen = (origin: string, name: string, online: OnlineContext): Promise<boolean | undefined> =>
  ask(origin, repositoryOf(name), isPublic, online);

/** As an Enterprise runner does, this looks on its own host first. */
async function originOf(name: string, online: OnlineContext): Promise<string> {
  const own = enterpriseRunner(online);
  return own && (await isOpen(own, name, online)) !== undefined ? own : PUBLIC_GITHUB;
}

export async function actionVisibility(
  name: string,
  _: string | undefined,
  online: OnlineContext,
): Promise<Visibility> {
  const isShared = (await originOf(name, online)) === PUBLIC_GITHUB && (await isOpen(PUBLIC_GITHUB, name, online));
  return isShared ? "public" : "private";
}

interface Release {
  tag: string;
  package: string | null;
  version: Version;
}

/** An action's tags, less those such as v4 that only follow others. */
function releasesAmong(tags: readonly string[], name: string): Release[] {
  const all = tags.flatMap((tag) => {
    const parsed = parseTag(tag);
    return parsed ? { tag, ...parsed } : [];
  });
  const prefixed = all.filter((found) => found.package && isPrefixOf(name, found.package));
  const own =
    folderIn(name) && prefixed.length > 0 ? prefixed : [...all.filter((found) => !found.package), ...prefixed];
  const lines = new Set(
    own.flatMap(({ version: { numbers } }) =>
      [1, 2].flatMap((size) => (size < numbers.length ? `${numbers.slice(0, size)}` : [])),
    ),
  );
  return own.filter(({ version }) => !lines.has(`${version.numbers}`));
}

export async function versionsByCommit(
  name: string,
  commits: readonly string[],
  online: OnlineContext,
): Promise<Map<string, string>> {
  const [origin, commitOf] = [await originOf(name, online), new Map<string, string>()];
  for (let page = 1; page <= MAX_TAG_PAGES; page++) {
    const path = `${repositoryOf(name)}/tags?per_page=${TAGS_PER_PAGE}&page=${page}`;
    const tags = (await ask(origin, path, (value) => v.parse(taggedCommits, value), online)) ?? [];
    for (const tag of tags) commitOf.set(tag.name, tag.commit.sha);
    if (tags.length < TAGS_PER_PAGE || commits.every((commit) => [...commitOf.values()].includes(commit))) break;
  }
  const releases = releasesAmong([...commitOf.keys()], name).sort((a, b) => semverScheme.compare(a.version, b.version));
  return new Map(releases.map(({ tag, version }) => [commitOf.get(tag) ?? "", version.text]));
}

/** An action has no registry: its versions are its repository's tags. */
export async function readAction(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const origin = await originOf(name, online);
  const repository = parseRepository(`${origin}/${repositoryOf(name)}`, "github");
  const client = repository && (await connect(repository, "package", online));
  const releases = releasesAmong((await client?.tags?.()) ?? [], name);
  const tagOf = new Map(releases.map(({ tag, version }) => [version.text, tag]));
  const versions = [...tagOf.keys()].map((version) => ({ version, date: null }));
  const latest = highestVersion(versions, semverScheme);
  if (!client || !latest) {
    if ((await isOpen(origin, name, online)) !== undefined)
      throw new NoVersionsError(`The action ${name} has no version tags.`, "Read its history in its repository.");
    throw new ChangelensError("unknown-package", `GitHub has no action ${name}.`, {
      hint: "Check its spelling. A private one needs a GITHUB_TOKEN that can read it.",
    });
  }

  const inputsAt = (version: string, action: string): Promise<Inputs | null> =>
    online.http.once(`inputs ${action}@${version}`, async () => {
      const tree = client.at?.(tagOf.get(version) ?? version);
      const inputs = tree ? await readInputs(tree, folderIn(action)) : null;
      const message = `The inputs of ${action} ${version} could not be read, so its steps were not checked against them.`;
      if (!inputs) online.warn({ code: "lockfile", message });
      return inputs;
    });
  const prefix = releases.find((release) => release.package)?.package;
  const hasOwnTags = prefix && folderIn(name);
  return {
    name,
    repository,
    folder: hasOwnTags || undefined,
    tags: { name: prefix ?? "", fromRegistry: true, ...(!hasOwnTags && { sharedTags: [] }) },
    latest,
    versions,
    async findBreaks(from, to, declarations, files) {
      const broken: BrokenLine[] = [];
      const ends = [from, to].flatMap((text) => parseVersion(text) ?? []);
      for (const file of new Set(declarations.map(({ workspace }) => workspace))) {
        const text = (await files.read(file)) ?? "";
        const lines = text.split("\n");
        for (const use of usesIn(text)) {
          const found = dependencyOf(use);
          if (found?.name.toLowerCase() !== name.toLowerCase()) continue;
          // One file may use several versions of an action.
          const version = !found.isUnpublished && parseVersion(found.version);
          if (version && !ends.some((end) => isInLine(end, version))) continue;
          const [before, after] = await Promise.all([inputsAt(from, use.action), inputsAt(to, use.action)]);
          for (const place of before && after ? breaksIn(use, before, after) : [])
            broken.push({ ...place, file, source: lines[place.line - 1]?.trim().slice(0, 200) ?? "" });
        }
      }
      return broken;
    },
  };
}
