import { decode } from "../../io/decode.ts";
import { type Comparison, rangeOf } from "../../model/comparison.ts";
import { ChangelensError } from "../../model/errors.ts";
import { limits } from "../../model/limits.ts";
import type { Listing } from "../../model/listing.ts";
import { megabytes } from "../../model/phrases.ts";
import { EVERYTHING, parseRange } from "../../model/range.ts";
import type { Report } from "../../model/report.ts";
import { readChangelog } from "../../notes/changelog.ts";
import { buildReport } from "../../report/build.ts";
import { Timeline } from "../../report/select.ts";
import type { Versions } from "../../server/protocol.ts";
import { localListing } from "../../sources/local/project.ts";
import { packageNames } from "../../sources/packages.ts";
import type { Pasted } from "./pasted.ts";

export async function readDropped(file: File): Promise<string> {
  if (file.size <= limits.file) return (await decode(new Uint8Array(await file.arrayBuffer()), file.name)).text;
  throw new ChangelensError("too-large", `${file.name} is larger than the limit of ${megabytes(limits.file)}.`, {
    hint: "Cut it down to the releases that you need.",
  });
}

function listingOf({ name, text }: Pasted, choice: string): Listing {
  const releases = readChangelog(text, { fileName: name });
  if (releases.length > 0) {
    return {
      ...localListing({ name, path: name, releases }, { package: choice || undefined }),
      packages: packageNames(releases),
    };
  }
  throw new ChangelensError("no-releases", `${name} has no releases.`, {
    hint: 'A release starts at a heading with a version, such as "## 1.2.0".',
  });
}

export function comparePasted(changelog: Pasted, comparison: Comparison): Report {
  return buildReport(listingOf(changelog, comparison.package), {
    range: parseRange(rangeOf(comparison) ?? "..") ?? EVERYTHING,
  });
}

export function versionsOfPasted(changelog: Pasted, comparison: Comparison): Versions {
  const { source, releases, packages = [] } = listingOf(changelog, comparison.package);
  const versions = new Timeline(source.name, releases).select(EVERYTHING).releases.map(({ release }) => release);
  return { source, versions, packages };
}
