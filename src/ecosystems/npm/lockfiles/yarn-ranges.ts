import * as v from "valibot";
import { groupBy } from "../../../core/model/collections.ts";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { parseYaml } from "../../../io/yaml.ts";
import { mapOf, readCompanion } from "../../lockfile.ts";
import { splitAtName } from "./package-json.ts";

const ranges = v.fallback(mapOf(v.string()), () => new Map<string, string>());
const manifest = v.object({ resolutions: v.optional(ranges, {}) });
const settings = v.object({
  catalog: v.optional(ranges, {}),
  catalogs: v.optional(
    v.fallback(mapOf(ranges), () => new Map<string, Map<string, string>>()),
    {},
  ),
});

/** A key of `resolutions`: `name` or `name@range`, which may follow `parent/`. */
const RESOLUTION = /^(?:\*\*\/|((?:@[^/]+\/)?[^/@]+)(?:@[^/]+)?\/)?((?:@[^/]+\/)?[^/@]+)(?:@(.+))?$/;

const withoutProtocol = (range: string): string => range.replace(/^npm:/, "");

/** A patch holds the package that it changes, percent-encoded: "patch:name@npm%3A1.2.3#./fix.patch". */
export function patchedDescriptor(reference: string): string | undefined {
  const patched = /^patch:([^#]*)/.exec(reference)?.[1];
  return patched && decodeURIComponent(patched);
}

/** The ranges under which yarn.lock may list a workspace's dependency, the likeliest first. */
export type LockedRanges = (alias: string, range: string, workspace: string | undefined) => string[];

/** Berry lists a workspace's ranges as they were written, but its packages by what catalogs and resolutions made of them. */
export async function readLockedRanges(files: ProjectFiles): Promise<LockedRanges> {
  const optional = async <Value>(path: string, read: (text: string) => Value): Promise<Value | undefined> =>
    (await files.read(path)) === null ? undefined : readCompanion(files, path, read);
  const project = await optional("package.json", (text) => v.parse(manifest, JSON.parse(text)));
  const yarnrc = await optional(".yarnrc.yml", (text) => v.parse(settings, parseYaml(text) || {}));
  const resolutions = groupBy(
    [...(project?.resolutions ?? [])].map(([key, replacement]) => {
      const [, parent, name = "", range] = RESOLUTION.exec(key) ?? [];
      return { parent, name, range, replacement };
    }),
    ({ name }) => name,
  );

  function fromCatalog(alias: string, range: string): string {
    if (!range.startsWith("catalog:")) return range;
    const name = range.slice("catalog:".length);
    return (name ? yarnrc?.catalogs.get(name) : yarnrc?.catalog)?.get(alias) ?? range;
  }

  return (alias, written, workspace) => {
    const range = fromCatalog(alias, written);
    const own = [written, range].map(withoutProtocol);
    const replacements = (resolutions.get(alias) ?? [])
      .filter(
        (rule) =>
          (!rule.parent || rule.parent === workspace) && (!rule.range || own.includes(withoutProtocol(rule.range))),
      )
      .map(({ replacement }) => fromCatalog(alias, replacement));
    return [...replacements, range].flatMap((candidate) => {
      const patched = patchedDescriptor(candidate);
      return patched ? [candidate, splitAtName(patched)[1]] : candidate;
    });
  };
}
