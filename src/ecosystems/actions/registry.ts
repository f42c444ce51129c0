import { ChangelensError } from "../../core/model/errors.ts";
import { parseRepository } from "../../core/model/repository.ts";
import { parseTag } from "../../core/versions/tag.ts";
import { isInLine, parseVersion } from "../../core/versions/version.ts";
import { json } from "../../io/http.ts";
import { gitHubAccess } from "../../sources/forges/github/access.ts";
import { isPublic } from "../../sources/forges/github/schema.ts";
import { enterpriseRunner } from "../../sources/forges/hosts.ts";
import { connect } from "../../sources/forges/index.ts";
import type { OnlineContext } from "../../sources/source.ts";
import type { Visibility } from "../private.ts";
import { type BrokenLine, highestVersion, type RegistryPackage } from "../registry-package.ts";
import { semverScheme } from "../semver.ts";
import { breaksIn, type Inputs, readInputs } from "./inputs.ts";
import { dependencyOf, usesIn } from "./workflows.ts";

export const repositoryOf = (name: string): string => name.split("/", 2).join("/");

const PUBLIC_GITHUB = "https://github.com";

/** Whether a repository is public; undefined if that GitHub has none of the name. */
async function isOpen(origin: string, name: string, online: OnlineContext): Promise<boolean | undefined> {
  const { api, service } = await online.http.once(`access ${origin}`, () => gitHubAccess(origin, online));
  return online.http.get(`${api}/repos/${repositoryOf(name)}`, {
    service,
    freshFor: 3600,
    read: (reply) => (reply.status === 200 ? isPublic(json(reply)) : undefined),
  });
}

/** As an Enterprise runner does, this looks on its own host first. */
async function hostOf(name: string, online: OnlineContext): Promise<string> {
  const own = enterpriseRunner(online);
  return own && (await isOpen(own, name, online)) !== undefined ? own : PUBLIC_GITHUB;
}

export async function actionVisibility(
  name: string,
  _: string | undefined,
  online: OnlineContext,
): Promise<Visibility> {
  return (await hostOf(name, online)) === PUBLIC_GITHUB && (await isOpen(PUBLIC_GITHUB, name, online))
    ? "public"
    : "private";
}

/** An action has no registry: its versions are its repository's tags. */
export async function readAction(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const repository = parseRepository(`${await hostOf(name, online)}/${repositoryOf(name)}`, "github");
  const client = repository && (await connect(repository, "package", online));
  const all = ((await client?.tags?.()) ?? []).flatMap((tag) => {
    const parsed = parseTag(tag);
    return parsed ? { tag, ...parsed } : [];
  });
  const folder = name.split("/").slice(2).join("/");
  const prefixed = all.filter((found) => found.package && [folder, folder.split("/").at(-1)].includes(found.package));
  const own = prefixed.length > 0 ? prefixed : all.filter((found) => !found.package);
  // A tag such as v4 is no release of its own where it only follows others.
  const releases = own.filter(
    ({ version }) =>
      version.numbers.length > 2 ||
      !own.some((other) => other.version.numbers.length > version.numbers.length && isInLine(other.version, version)),
  );
  const versions = releases.map(({ version }) => ({ version: version.text, date: null }));
  const latest = highestVersion(versions, semverScheme);
  if (!client || !latest) {
    throw new ChangelensError("unknown-package", `No version tag of the action ${name} was found.`, {
      hint: "Check its spelling. A private one needs a GITHUB_TOKEN that can read it.",
    });
  }

  const inputsAt = (version: string, action: string): Promise<Inputs | null> =>
    online.http.once(`inputs ${action}@${version}`, async () => {
      const tree = client.at?.(releases.find((release) => release.version.text === version)?.tag ?? version);
      return tree ? readInputs(tree, action.split("/").slice(2).join("/")) : null;
    });
  return {
    name,
    repository,
    folder: prefixed.length > 0 ? folder : undefined,
    tags: { name: prefixed[0]?.package ?? "", fromRegistry: true },
    latest,
    versions,
    async findBreaks(from, to, declarations, files) {
      const broken: BrokenLine[] = [];
      const ends = [from, to].flatMap((text) => parseVersion(text) ?? []);
      for (const file of new Set(declarations.map(({ workspace }) => workspace))) {
        const text = (await files.read(file)) ?? "";
        for (const use of usesIn(text)) {
          const found = dependencyOf(use);
          const version = found?.name === name && parseVersion(found.version);
          if (!version || !ends.some((end) => isInLine(end, version))) continue;
          const [before, after] = await Promise.all([inputsAt(from, use.action), inputsAt(to, use.action)]);
          for (const place of before && after ? breaksIn(use, before, after) : [])
            broken.push({ ...place, file, source: text.split("\n")[place.line - 1]?.trim().slice(0, 200) ?? "" });
        }
      }
      return broken;
    },
  };
}
