import minVersion from "semver/ranges/min-version.js";
import subset from "semver/ranges/subset.js";
import validRange from "semver/ranges/valid.js";
import { formatList } from "../../core/model/phrases.ts";
import type { Notice } from "../ecosystem.ts";
import type { PublishedManifest, RegistryVersion } from "../registry-package.ts";

const LOOSE = { loose: true };
const MAX_RANGE_LENGTH = 500;

/** Whether some version that was allowed no longer is. Ranges that cannot be read are taken at their word. */
function narrows(before: string, after: string): boolean {
  if (before === after) return false;
  const [was, is] = [before, after].map((range) => range.length <= MAX_RANGE_LENGTH && validRange(range, LOOSE));
  if (!was || !is) return true;
  // `subset` wants each part inside one other part, so ">=18" is not in "^18 || >=19". The lowest ends settle that.
  const isSameFloor = minVersion(was)?.version === minVersion(is)?.version;
  return !subset(was, is) && !(isSameFloor && is !== "*" && coversEveryMajor(is));
}

/** For a range such as "^18.0.0 || ^19.0.0 || >=20": whether it has no gap from its lowest version on. */
function coversEveryMajor(range: string): boolean {
  const lowest = minVersion(range);
  if (!lowest || !subset(">=9999.0.0", range)) return false;
  const majors = Array.from({ length: 100 }, (_, index) => `^${lowest.major + index + 1}.0.0`);
  return [`^${lowest.version}`, ...majors].every((line) => subset(line, range));
}

function engines(before: PublishedManifest, after: PublishedManifest): Notice[] {
  const [was, is] = [before.engines?.node, after.engines?.node];
  // A first statement that only rules out ancient versions is no news.
  if (!is || !narrows(was ?? ">=4", is)) return [];
  const message = `It now needs Node ${is} (before: ${was ?? "no stated requirement"}).`;
  return [{ kind: "engines", category: "breaking", message }];
}

function peers(before: PublishedManifest, after: PublishedManifest): Notice[] {
  const was = new Map(Object.entries(before.peerDependencies ?? {}));
  const is = new Map(Object.entries(after.peerDependencies ?? {}));
  const isOptional = ({ peerDependenciesMeta }: PublishedManifest, name: string): boolean =>
    peerDependenciesMeta?.[name]?.optional === true;
  const [stricter, others]: [string[], string[]] = [[], []];
  for (const [name, range] of is) {
    const old = was.get(name);
    if (old === undefined && isOptional(after, name)) others.push(`${name} ${range} (new, optional)`);
    else if (old === undefined) stricter.push(`${name} ${range} (new)`);
    else if (old !== range) (narrows(old, range) ? stricter : others).push(`${name} ${range} (before: ${old})`);
    else if (isOptional(before, name) && !isOptional(after, name))
      stricter.push(`${name} ${range} (no longer optional)`);
  }
  for (const name of was.keys()) if (!is.has(name)) others.push(`${name} (no longer a peer)`);
  const notice = (category: Notice["category"], lead: string, parts: string[]): Notice[] =>
    parts.length > 0 ? [{ kind: "peers", category, message: `${lead}: ${formatList(parts, 12)}.` }] : [];
  return [
    ...notice("breaking", "It asks more of its peer dependencies", stricter),
    ...notice("dependencies", "Its peer dependencies changed", others),
  ];
}

/** The file that `require` or `import` gets from an `exports` value, as Node finds it. */
function exportedFile(target: unknown, condition: "require" | "import", depth = 0): string | undefined {
  if (typeof target === "string") return target;
  if (typeof target !== "object" || target === null || depth > 10) return undefined;
  return Object.entries(target)
    .filter(([key]) => Array.isArray(target) || [condition, "node", "default"].includes(key))
    .map(([, value]) => exportedFile(value, condition, depth + 1))
    .find(Boolean);
}

function hasCommonJs({ type, main, exports }: PublishedManifest): boolean {
  const subpaths = new Map(Object.entries(Object(exports)).filter(([key]) => key.startsWith(".")));
  const entries = subpaths.has(".") ? [subpaths.get(".")] : [...subpaths.values()];
  return (entries.length > 0 ? entries : [exports ?? main ?? "index.js"]).some((entry) => {
    const file = exportedFile(entry, "require");
    if (!file || /\.(?:mjs|json)$/.test(file)) return false;
    // A build just for `require` lies in a folder whose own package.json makes it CommonJS.
    return type !== "module" || file.endsWith(".cjs") || file !== exportedFile(entry, "import");
  });
}

function moduleFormat(before: PublishedManifest, after: PublishedManifest): Notice[] {
  if (!hasCommonJs(before) || hasCommonJs(after)) return [];
  return [{ kind: "esm-only", category: "breaking", message: "It is now ESM only: it has no CommonJS build." }];
}

/** What changed between the package.json files of two versions. */
export function manifestNotices({ manifest: before }: RegistryVersion, { manifest: after }: RegistryVersion): Notice[] {
  return before && after ? [engines, moduleFormat, peers].flatMap((check) => check(before, after)) : [];
}
