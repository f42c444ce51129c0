import type { Release, Source } from "../core/model/report.ts";
import { Timeline } from "../core/report/select.ts";
import { EVERYTHING } from "../core/versions/range.ts";
import type { Context } from "../io/context.ts";
import { AmbiguousPackageError, packageNames } from "../sources/packages.ts";
import { readSource } from "./source.ts";

export interface Versions {
  /** Null until one of `packages` is chosen. */
  source: Source | null;
  /** Newest first. */
  versions: Release[];
  /** The packages that a monorepo releases. */
  packages: string[];
}

/** What a source's versions are, without reading their notes. */
export async function listVersions(source: string, name: string | undefined, context: Context): Promise<Versions> {
  try {
    const found = await readSource(source, { range: EVERYTHING, package: name, versionsOnly: true }, context);
    if ("schema" in found) return { source: found.source, versions: found.releases, packages: [] };
    const { releases } = new Timeline(found.source.name, found).select(EVERYTHING);
    const packages = found.packages ?? packageNames(releases);
    return { source: found.source, versions: releases.map(({ release }) => release), packages };
  } catch (error) {
    if (error instanceof AmbiguousPackageError) return { source: null, versions: [], packages: error.packages };
    throw error;
  }
}
