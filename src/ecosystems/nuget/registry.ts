import * as v from "valibot";
import { versionIdentity } from "../../core/versions/version.ts";
import { json } from "../../io/http.ts";
import { badReply, type Reply } from "../../io/transport.ts";
import { parseXml, select, textAt, type XmlElement } from "../../io/xml.ts";
import { dayOf } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import { highestVersion, type RegistryPackage } from "../registry-package.ts";
import { linkIn, notesOf } from "./release-notes.ts";
import { PUBLIC_FEED } from "./sources.ts";
import { nugetScheme } from "./versions.ts";

const NUGET: RegistrySettings = {
  name: "The NuGet feed",
  variable: "NUGET_INDEX_URL",
  usual: "https://api.nuget.org/v3/index.json",
};
/** Of a long list of versions, only the newest pages are fetched for their dates and deprecations. */
const MAX_PAGES = 4;

export const nugetRegistry: RegistryRules = rulesByVariable(NUGET, PUBLIC_FEED);

const text = v.fallback(v.optional(v.string()), undefined);
const index = v.object({
  resources: v.array(v.object({ "@id": v.string(), "@type": v.union([v.string(), v.array(v.string())]) })),
});
const listing = v.object({ versions: v.array(v.string()) });
const deprecation = v.optional(v.object({ message: text, reasons: v.fallback(v.array(v.string()), []) }));
const catalogEntry = v.object({
  version: v.string(),
  published: text,
  listed: v.fallback(v.boolean(), true),
  deprecation,
});
const page = v.object({ "@id": text, items: v.optional(v.array(v.object({ catalogEntry }))) });
const registration = v.object({ items: v.array(page) });

async function readEntries(url: string, access: RegistryAccess): Promise<v.InferOutput<typeof catalogEntry>[]> {
  const pages = (await access.getUrl(url, (reply) => v.parse(registration, json(reply)).items)) ?? [];
  const filled = await Promise.all(
    pages.map((listed, place) =>
      listed.items || !listed["@id"] || place < pages.length - MAX_PAGES
        ? listed
        : access.getUrl(listed["@id"], (reply) => v.parse(page, json(reply))),
    ),
  );
  return filled.flatMap((listed) => listed?.items?.map((item) => item.catalogEntry) ?? []);
}

export async function readNugetPackage(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const [access, id] = [new RegistryAccess(NUGET, online), name.toLowerCase()];
  const resources = (await access.get("", (reply) => v.parse(index, json(reply)).resources)) ?? [];
  const baseOf = (type: string): string | undefined =>
    resources.find((resource) => [resource["@type"]].flat().includes(type))?.["@id"].replace(/\/$/, "");
  const content = baseOf("PackageBaseAddress/3.0.0");
  const registrations = baseOf("RegistrationsBaseUrl/3.6.0") ?? baseOf("RegistrationsBaseUrl");
  if (!content) throw badReply(access.service, "does not say where its packages are");
  const [numbers, entries] = await Promise.all([
    access.getUrl(`${content}/${id}/index.json`, (reply) => v.parse(listing, json(reply)).versions),
    registrations ? readEntries(`${registrations}/${id}/index.json`, access) : [],
  ]);
  const byVersion = new Map(entries.map((entry) => [versionIdentity(entry.version.replace(/\+.*/, "")), entry]));
  const versions = (numbers ?? []).map((version) => {
    const { published, listed = true, deprecation } = byVersion.get(versionIdentity(version)) ?? {};
    // An unlisted version is dated 1900.
    const isListed = listed && !published?.startsWith("1900");
    return {
      version,
      date: isListed ? dayOf(published) : null,
      yanked: !isListed,
      deprecated: deprecation && (deprecation.message || deprecation.reasons.join(", ")),
    };
  });
  const latest = highestVersion(versions, nugetScheme) ?? versions.at(-1)?.version;
  if (!latest) throw access.unknown(name);

  const metadataIn = ({ body }: Reply): XmlElement | undefined =>
    select(parseXml(new TextDecoder().decode(body)), "metadata")[0];
  const nuspecOf = async (version: string): Promise<XmlElement | undefined> =>
    (await access.getUrl(`${content}/${id}/${encodeURIComponent(version.toLowerCase())}/${id}.nuspec`, metadataIn)) ??
    undefined;
  const nuspec = await nuspecOf(latest);
  const link = linkIn(textAt(nuspec, "releaseNotes"));
  const pathOf = new Map(versions.map(({ version }) => [`release-notes/${version}.md`, version]));
  return {
    name: textAt(nuspec, "id")?.toLowerCase() === id ? (textAt(nuspec, "id") ?? name) : name,
    ...homeOf([select(nuspec, "repository")[0]?.attributes.url, textAt(nuspec, "projectUrl")], link, online.env),
    likelyFolders: [`src/${name}`, name],
    latest,
    versions,
    archiveName: "nuspec",
    // Each version's nuspec stands for a file of its release notes.
    openArchive: async () => ({
      paths: async () => [...pathOf.keys()],
      list: async () => [],
      url: () => null,
      async read(path) {
        const version = pathOf.get(path) ?? latest;
        return Buffer.from(notesOf(version, textAt(await nuspecOf(version), "releaseNotes")));
      },
    }),
  };
}
