import { tooLarge } from "../../../core/model/errors.ts";
import { limits } from "../../../core/model/limits.ts";
import type { Listing } from "../../../core/model/listing.ts";
import type { Report } from "../../../core/model/report.ts";
import { buildReport } from "../../../core/report/build.ts";
import { type Comparison, rangeOf } from "../../../core/report/comparison.ts";
import { Timeline } from "../../../core/report/select.ts";
import { EVERYTHING, parseRange } from "../../../core/versions/range.ts";
import { type Decoded, decode } from "../../../io/decode.ts";
import { localListing, releasesIn } from "../../../sources/local/project.ts";
import { packageNames } from "../../../sources/packages.ts";
import type { Versions } from "../../server/protocol.ts";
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
  const versions = new Timeline(source.name, { releases }).select(EVERYTHING).releases.map(({ release }) => release);
  return { source, versions, packages };
}
