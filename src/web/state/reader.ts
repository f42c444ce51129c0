import { type Decoded, decode } from "../../io/decode.ts";
import { type Comparison, rangeOf } from "../../model/comparison.ts";
import { tooLarge } from "../../model/errors.ts";
import { limits } from "../../model/limits.ts";
import type { Listing } from "../../model/listing.ts";
import { EVERYTHING, parseRange } from "../../model/range.ts";
import type { Report } from "../../model/report.ts";
import { buildReport } from "../../report/build.ts";
import { Timeline } from "../../report/select.ts";
import type { Versions } from "../../server/protocol.ts";
import { localListing, releasesIn } from "../../sources/local/project.ts";
import { packageNames } from "../../sources/packages.ts";
import type { Pasted } from "./pasted.ts";

export async function readDropped(file: File): Promise<Decoded> {
  if (file.size > limits.file) throw tooLarge(file.name, limits.file);
  return decode(new Uint8Array(await file.arrayBuffer()), file.name);
}

function listingOf({ name, text, warnings = [] }: Pasted, choice: string): Listing {
  const releases = releasesIn(text, name);
  const listing = localListing({ name, path: name, releases }, { package: choice || undefined });
  return { ...listing, warnings, packages: packageNames(releases) };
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
