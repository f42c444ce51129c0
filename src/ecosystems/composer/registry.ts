import * as v from "valibot";
import { lenientScheme } from "../../core/versions/scheme.ts";
import { json } from "../../io/http.ts";
import { dayOf } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import { highestVersion, type RegistryPackage } from "../registry-package.ts";

const PACKAGIST: RegistrySettings = {
  name: "Packagist",
  variable: "PACKAGIST_API_URL",
  usual: "https://repo.packagist.org",
  pace: { atOnce: 10 },
};

export const composerRegistry: RegistryRules = rulesByVariable(PACKAGIST, /^https?:\/\/(?:repo\.)?packagist\.org\//);

const text = v.fallback(v.nullish(v.string(), null), null);
const document = v.object({ packages: v.record(v.string(), v.array(v.record(v.string(), v.unknown()))) });
const entry = v.object({
  version: v.string(),
  time: text,
  homepage: text,
  source: v.fallback(v.object({ url: text }), { url: null }),
  abandoned: v.fallback(v.union([v.boolean(), v.string()]), false),
});

type Entry = v.InferOutput<typeof entry>;

/** Each entry holds only what differs from the one before it. */
function expanded(differences: readonly Record<string, unknown>[]): Entry[] {
  const current: Record<string, unknown> = {};
  return differences.map((difference) => {
    for (const key of Object.keys(entry.entries)) {
      if (Object.hasOwn(difference, key)) current[key] = difference[key] === "__unset" ? undefined : difference[key];
    }
    return v.parse(entry, current);
  });
}

function deprecation({ abandoned }: Entry): string | undefined {
  if (!abandoned) return undefined;
  return `The package is abandoned.${abandoned === true ? "" : ` Its authors suggest ${abandoned}.`}`;
}

export async function readComposerPackage(written: string, online: OnlineContext): Promise<RegistryPackage> {
  const [name, access] = [written.toLowerCase(), new RegistryAccess(PACKAGIST, online)];
  const entries = await access.get(`/p2/${name}.json`, (reply) =>
    expanded(v.parse(document, json(reply)).packages[name] ?? []),
  );
  const [newest] = entries ?? [];
  if (!entries || !newest) throw access.unknown(name);
  const versions = entries.map((item) => ({
    version: item.version.replace(/^v/i, ""),
    date: dayOf(item.time),
    deprecated: deprecation(item),
  }));
  return {
    name,
    ...homeOf([newest.source.url, newest.homepage], null, online.env),
    latest: highestVersion(versions, lenientScheme) ?? newest.version,
    versions,
  };
}
