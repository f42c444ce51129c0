import { basename, dirname } from "node:path";
import { ChangelensError } from "../../core/model/errors.ts";
import { limits } from "../../core/model/limits.ts";
import type { Listing } from "../../core/model/listing.ts";
import type { Report } from "../../core/model/report.ts";
import type { Context } from "../../io/context.ts";
import { decode } from "../../io/decode.ts";
import { collect, readBytes } from "../../io/files.ts";
import { isChangelogName } from "../discovery/names.ts";
import { type Manifest, readManifest } from "../manifest.ts";
import type { Query } from "../source.ts";
import { localListing, releasesIn } from "./project.ts";

async function readContent(
  bytes: Uint8Array,
  name: string,
  query: Query,
  context: Context,
  manifest?: Manifest,
): Promise<Listing | Report> {
  const { text, warnings } = await decode(bytes, name, context.encoding);
  for (const warning of warnings) context.warn(warning);
  if (!/\S/.test(text))
    throw new ChangelensError("empty-file", `${name} is empty.`, {
      hint: "Name a changelog, or releases saved from GitHub.",
    });
  if (/\.json$/i.test(name) || /^\s*(?:\[\s*(?:\[\s*)?(?:\{\s*"|\]\s*$)|\{\s*")/.test(text.slice(0, 1000))) {
    const { readSaved } = await import("./saved.ts");
    return readSaved(text, name, query, context);
  }
  return localListing({ name, path: basename(name), releases: releasesIn(text, name), manifest }, query);
}

export async function readFile(path: string, name: string, query: Query, context: Context): Promise<Listing | Report> {
  // A file of another name may have been saved here from anywhere, and be no part of this package.
  const manifest = isChangelogName(basename(path)) ? await readManifest(dirname(path)) : undefined;
  return readContent(await readBytes(path, name), name, query, context, manifest);
}

export async function readStandardInput(query: Query, context: Context): Promise<Listing | Report> {
  const name = "Standard input";
  return readContent(await collect(process.stdin, name, limits.file), name, query, context);
}
