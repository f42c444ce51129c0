import * as v from "valibot";
import { json } from "../../io/http.ts";
import { dayOf } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import type { RegistryPackage } from "../registry-package.ts";

const RUBYGEMS: RegistrySettings = {
  name: "RubyGems",
  variable: "RUBYGEMS_API_URL",
  usual: "https://rubygems.org",
  pace: { interval: 110 },
};

export const gemRegistry: RegistryRules = rulesByVariable(RUBYGEMS, /^https?:\/\/rubygems\.org(?:\/|$)/);

const text = v.fallback(v.nullish(v.string(), null), null);
const summary = v.object({ version: v.string(), changelog_uri: text, source_code_uri: text, homepage_uri: text });
const builds = v.array(v.object({ number: v.string(), created_at: text }));

export async function readGem(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const access = new RegistryAccess(RUBYGEMS, online);
  const gem = await access.get(`/api/v1/gems/${name}.json`, (reply) => v.parse(summary, json(reply)));
  const all = gem && (await access.get(`/api/v1/versions/${name}.json`, (reply) => v.parse(builds, json(reply))));
  if (!gem || !all?.length) throw access.unknown(name);
  // A version is listed once for each platform.
  const dates = new Map(all.map(({ number, created_at }) => [number, dayOf(created_at)]));
  return {
    name,
    ...homeOf([gem.source_code_uri, gem.homepage_uri], gem.changelog_uri, online.env),
    latest: gem.version,
    versions: [...dates].map(([version, date]) => ({ version, date })),
  };
}
