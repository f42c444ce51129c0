import { matchesWildcard } from "../../core/model/wildcard.ts";
import type { ProjectFiles } from "../../io/project-files.ts";
import { parseXml, select } from "../../io/xml.ts";
import { readCompanion } from "../lockfile.ts";

export const PUBLIC_FEED: RegExp =
  /^https?:\/\/(?:api\.|www\.)?nuget\.org\/|^https:\/\/pkgs\.dev\.azure\.com\/dnceng\/public\//;

/** The feed that the project's nuget.config gets a package from, unless NuGet itself would ask the public one for it. */
export async function readFeeds(files: ProjectFiles): Promise<(name: string) => string | undefined> {
  if ((await files.read("nuget.config")) === null) return () => undefined;
  const config = await readCompanion(files, "nuget.config", parseXml);
  const feeds = new Map(
    select(config, "packageSources/add").map(({ attributes }) => [attributes.key, attributes.value ?? ""]),
  );
  const mappings = select(config, "packageSourceMapping/packageSource")
    .flatMap((source) =>
      select(source, "package").map(({ attributes }) => ({
        pattern: attributes.pattern?.toLowerCase() ?? "",
        feed: feeds.get(source.attributes.key),
      })),
    )
    .sort(
      (a, b) =>
        b.pattern.length - a.pattern.length ||
        Number(PUBLIC_FEED.test(b.feed ?? "")) - Number(PUBLIC_FEED.test(a.feed ?? "")),
    );
  const asksPublic =
    select(config, "packageSources/clear").length === 0 || [...feeds.values()].some((feed) => PUBLIC_FEED.test(feed));
  return (name) =>
    mappings.find(({ pattern }) => matchesWildcard(pattern, name.toLowerCase()))?.feed ??
    (asksPublic ? undefined : [...feeds.values()][0]);
}
