import minVersion from "semver/ranges/min-version.js";
import subset from "semver/ranges/subset.js";
import validRange from "semver/ranges/valid.js";
import { readOptionalPackageJson } from "../../../io/config/files.ts";
import type { Project } from "../../project.ts";
import type { Finding } from "./protocol.ts";

/** The versions of Node in which `require` loads an ES module. */
const CAN_REQUIRE = "^20.19.0 || >=22.12.0";
const REQUIRE = /(?<!\/\/.*|^\s*\*.*)\brequire\(\s*(["'])([^"'\n]+)\1\s*\)/gm;

/** The Node that the project says it runs on, if that cannot `require` an ES module. */
export async function oldNodeOf({ root, files }: Project): Promise<string | undefined> {
  const pinned = (await files.read(".nvmrc")) ?? (await files.read(".node-version"));
  const supported: unknown = Object((await readOptionalPackageJson(root)).engines).node;
  // A pinned "22" is the newest 22, while a supported ">=22" includes 22.0.0.
  const version = /^v?(\d+)(\.\d+)?/.exec(pinned?.trim() ?? "");
  if (version) return subset(`${version[1]}${version[2] ?? ".99"}.x`, CAN_REQUIRE) ? undefined : version[0];
  const range = typeof supported === "string" && supported.length < 200 && validRange(supported);
  const lowest = range && minVersion(range);
  return lowest && !subset(lowest.version, CAN_REQUIRE) ? lowest.version : undefined;
}

/** The `require` calls of a package that has become ESM only. The compiler has no error for them. */
export function requiresOf(modules: readonly string[], file: string, code: string, node: string): Finding[] {
  return [...code.matchAll(REQUIRE)]
    .filter(([, , specifier = ""]) => modules.some((name) => specifier === name || specifier.startsWith(`${name}/`)))
    .map(({ 0: call, 2: specifier, index }) => {
      const lines = code.slice(0, index).split("\n");
      const message = `'${specifier}' is now ESM only, and Node ${node}, which this project runs on, cannot require it.`;
      const place = {
        line: lines.length,
        column: (lines.at(-1)?.length ?? 0) + 1,
        start: index,
        end: index + call.length,
      };
      return { file, ...place, code: 0, message, isDeprecation: false, suspects: [] };
    });
}
