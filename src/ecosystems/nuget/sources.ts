import { matchesWildcard } from "../../core/model/wildcard.ts";
import type { ProjectFiles } from "../../io/project-files.ts";
import { parseXml, select } from "../../io/xml.ts";
import { readParts } from "../lockfile.ts";

export const PUBLIC_FEED: RegExp = /^https?:\/\/(?:api\.|www\.)?nuget\.org\//;

type FeedFinder = (name: string) => string | undefined;

/** The feed that a nuget.config gets a package from, unless NuGet itself would ask the public one for it. */
function readConfig(content: string): FeedFinder | undefined {
  const config = parseXml(content);
  if (select(config, "packageSources").length === 0) return undefined;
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
  const [first] = feeds.values();
  return (name) =>
    mappings.find(({ pattern }) => matchesWildcard(pattern, name.toLowerCase()))?.feed ??
    (asksPublic ? undefined : first);
}

/** Finds a package's feed by the nuget.config that is nearest above the file that asks for it. */
export async function readFeeds(files: ProjectFiles): Promise<(name: string, path: string) => string | undefined> {
  const configs = await readParts(files, /(?:^|\/)nuget\.config$/i, readConfig);
  const deepestFirst = [...configs]
    .map(([path, find]) => ({ folder: path.slice(0, -"nuget.config".length), find }))
    .sort((a, b) => b.folder.length - a.folder.length);
  return (name, path) => deepestFirst.find(({ folder, find }) => find && path.startsWith(folder))?.find?.(name);
}
