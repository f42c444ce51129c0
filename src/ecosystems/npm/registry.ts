import * as v from "valibot";
import { ChangelensError } from "../../core/model/errors.ts";
import { json } from "../../io/http.ts";
import { toManifest } from "../../sources/manifest.ts";
import { dayOf } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { type Dist, readTarball } from "../../sources/tarball.ts";
import type { RegistryPackage } from "../registry-package.ts";
import { npmAccess } from "./config.ts";

const text = v.fallback(v.optional(v.string()), undefined);
export const dist: v.GenericSchema<unknown, Dist | undefined> = v.fallback(
  v.optional(v.object({ tarball: v.string(), integrity: text, shasum: text })),
  undefined,
);
const version = v.object({
  deprecated: text,
  dist,
  repository: v.optional(v.unknown()),
  homepage: text,
  bugs: v.optional(v.unknown()),
  engines: v.fallback(v.optional(v.object({ node: text })), undefined),
  peerDependencies: v.fallback(v.optional(v.record(v.string(), v.string())), undefined),
  peerDependenciesMeta: v.fallback(
    v.optional(v.record(v.string(), v.object({ optional: v.optional(v.boolean()) }))),
    undefined,
  ),
  type: text,
  main: text,
  exports: v.optional(v.unknown()),
});
const packument = v.object({
  name: v.string(),
  "dist-tags": v.fallback(v.object({ latest: text }), { latest: undefined }),
  versions: v.optional(v.record(v.string(), v.fallback(version, { dist: undefined })), {}),
  time: v.fallback(v.record(v.string(), text), {}),
  repository: v.optional(v.unknown()),
});

export async function readNpmPackage(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const { registry, service } = await npmAccess(name, online);
  // The abbreviated document has neither the repository nor the dates.
  const document = await online.http.get(registry + name.replace("/", "%2f"), {
    service,
    read: (reply) => (reply.status < 300 ? v.parse(packument, json(reply)) : null),
  });
  const entries = Object.entries(document?.versions ?? {});
  if (!document || entries.length === 0) {
    throw new ChangelensError(
      "unknown-package",
      `The npm registry at ${new URL(registry).host} has no package ${name}.`,
      {
        hint: "Check its spelling. A private package needs its registry and token in your .npmrc.",
      },
    );
  }
  const latest = document["dist-tags"].latest ?? entries.at(-1)?.[0] ?? "";
  const own = toManifest(document.versions[latest], online.env);
  const { repository, folder } = own.repository ? own : toManifest(document, online.env);
  return {
    name,
    repository,
    folder,
    latest,
    versions: entries.map(([number, manifest]) => ({
      version: number,
      date: dayOf(document.time[number]),
      deprecated: manifest.deprecated,
      manifest,
    })),
    async openArchive(number) {
      const { dist } = document.versions[number] ?? {};
      return dist ? readTarball(`${name}@${number}`, dist, service, online) : null;
    },
  };
}
