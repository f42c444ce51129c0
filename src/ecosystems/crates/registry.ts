import * as v from "valibot";
import { json } from "../../io/http.ts";
import { dayOf } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { readTarball, sha256Integrity } from "../../sources/tarball.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import type { RegistryPackage } from "../registry-package.ts";

const CRATES: RegistrySettings = {
  name: "The crate registry",
  variable: "CRATES_API_URL",
  usual: "https://crates.io",
  pace: { interval: 1000 },
};

export const crateRegistry: RegistryRules = rulesByVariable(
  CRATES,
  /^https:\/\/(?:github\.com\/rust-lang\/crates\.io-index|index\.crates\.io)/,
);

const text = v.fallback(v.nullish(v.string(), null), null);
const document = v.object({
  crate: v.object({ repository: text, homepage: text, max_stable_version: text }),
  versions: v.array(
    v.object({ num: v.string(), created_at: text, yanked: v.fallback(v.boolean(), false), checksum: text }),
  ),
});

export async function readCrate(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const access = new RegistryAccess(CRATES, online);
  const path = `/api/v1/crates/${name}`;
  const found = await access.get(`${path}?include=versions`, (reply) => v.parse(document, json(reply)));
  if (!found?.versions[0]) throw access.unknown(name);
  const { crate, versions } = found;
  return {
    name,
    ...homeOf([crate.repository, crate.homepage], null, online.env),
    // The registry does not say where in a workspace a crate lies.
    likelyFolders: [name, `crates/${name}`],
    latest: crate.max_stable_version ?? found.versions[0].num,
    versions: versions.map(({ num, created_at, yanked }) => ({ version: num, date: dayOf(created_at), yanked })),
    async openArchive(version) {
      const checksum = versions.find(({ num }) => num === version)?.checksum;
      const tarball = `${access.base}${path}/${encodeURIComponent(version)}/download`;
      return checksum
        ? readTarball(`${name}@${version}`, { tarball, integrity: sha256Integrity(checksum) }, access.service, online)
        : null;
    },
  };
}
