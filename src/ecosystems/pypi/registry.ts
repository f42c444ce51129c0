import * as v from "valibot";
import { json } from "../../io/http.ts";
import { dayOf } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { readTarball, sha256Integrity } from "../../sources/tarball.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import type { RegistryPackage } from "../registry-package.ts";
import { pythonName } from "./names.ts";

const PYPI: RegistrySettings = { name: "PyPI", variable: "PYPI_API_URL", usual: "https://pypi.org" };

export const pypiRegistry: RegistryRules = rulesByVariable(PYPI, /^https:\/\/pypi\.(?:python\.)?org\//);

const text = v.fallback(v.nullish(v.string(), null), null);
const file = v.object({
  upload_time_iso_8601: text,
  yanked: v.fallback(v.boolean(), false),
  url: text,
  digests: v.fallback(v.object({ sha256: text }), { sha256: null }),
});
const project = v.object({
  info: v.object({ version: v.string(), home_page: text, project_urls: v.fallback(v.record(v.string(), text), {}) }),
  releases: v.optional(v.record(v.string(), v.array(file))),
});
const index = v.object({ versions: v.array(v.string()) });

const SOURCE_LABELS = ["source", "repository", "sourcecode", "github", "code", "homepage"];
const NOTES_LABELS = ["changelog", "changes", "whatsnew", "history", "releasenotes"];

/** `releases` is deprecated. Where it is gone, the simple index lists the versions. */
async function indexedVersions(name: string, access: RegistryAccess, online: OnlineContext): Promise<string[]> {
  return online.http.get(`${access.base}/simple/${name}/`, {
    service: access.service,
    accept: "application/vnd.pypi.simple.v1+json",
    read: (reply) => v.parse(index, json(reply)).versions,
  });
}

export async function readPypiPackage(written: string, online: OnlineContext): Promise<RegistryPackage> {
  const [name, access] = [pythonName(written), new RegistryAccess(PYPI, online)];
  const found = await access.get(`/pypi/${name}/json`, (reply) => v.parse(project, json(reply)));
  if (!found) throw access.unknown(written);
  const { info, releases } = found;
  const files = new Map(Object.entries(releases ?? {}).filter(([, uploaded]) => uploaded.length > 0));
  const numbers = releases ? [...files.keys()] : await indexedVersions(name, access, online);
  if (numbers.length === 0) throw access.unknown(written);

  const links = new Map(
    Object.entries(info.project_urls).map(([label, url]) => [label.toLowerCase().replace(/[\W_]/g, ""), url]),
  );
  const sources = [...SOURCE_LABELS.map((label) => links.get(label)), info.home_page, ...links.values()];
  return {
    name,
    ...homeOf(sources, NOTES_LABELS.map((label) => links.get(label)).find(Boolean), online.env),
    latest: info.version,
    versions: numbers.map((version) => ({
      version,
      date: dayOf(files.get(version)?.[0]?.upload_time_iso_8601),
      yanked: files.get(version)?.every(({ yanked }) => yanked),
    })),
    async openArchive(version) {
      const { url, digests } = files.get(version)?.find((uploaded) => uploaded.url?.endsWith(".tar.gz")) ?? {};
      if (!url) return null;
      return readTarball(
        `${name}@${version}`,
        { tarball: url, integrity: sha256Integrity(digests?.sha256) },
        access.service,
        online,
      );
    },
  };
}
