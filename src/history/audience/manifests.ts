import { isDeepStrictEqual } from "node:util";

/** The keys of each manifest that only the project's developers use. */
const DEVELOPMENT_KEYS: Record<string, RegExp> = {
  "package.json":
    /^(?:devDependencies|devEngines|packageManager|pnpm|resolutions|overrides|workspaces|volta|jest|ava|nyc|c8|mocha|tap|xo|standard|prettier|eslintConfig|lint-staged|husky|funding|contributors|scripts\.(?!(?:pre|post)?install$).+)$/,
  "composer.json": /^(?:require-dev|autoload-dev|scripts|config)$/,
  "Cargo.toml": /(?:^|\.)(?:dev-dependencies|lints|profile|bench|example|test)$/,
  "pyproject.toml":
    /^(?:dependency-groups|project\.optional-dependencies\.(?:dev|tests?|docs|lint)|tool\.(?:(?!poetry|setuptools|hatch|flit|maturin|pdm)[^.]+|poetry\.(?:group|dev-dependencies)|hatch\.envs))$/,
};

const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export const isManifest = (path: string): boolean => Object.hasOwn(DEVELOPMENT_KEYS, nameOf(path));

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function differOnlyIn(keys: RegExp, before: unknown, after: unknown, path = ""): boolean {
  if (keys.test(path) || isDeepStrictEqual(before, after)) return true;
  const [old, now] = [before ?? {}, after ?? {}];
  if (!isTable(old) || !isTable(now) || path.length > 200) return false;
  return Object.keys({ ...old, ...now }).every((key) =>
    differOnlyIn(keys, old[key], now[key], path ? `${path}.${key}` : key),
  );
}

/** Whether two versions of a manifest differ only in scripts, development dependencies and the settings of tools. */
export async function isDevelopmentEdit(path: string, before: string, after: string): Promise<boolean> {
  const keys = DEVELOPMENT_KEYS[nameOf(path)];
  const parse: (text: string) => unknown = path.endsWith(".toml") ? (await import("smol-toml")).parse : JSON.parse;
  try {
    return keys !== undefined && differOnlyIn(keys, parse(before), parse(after));
  } catch {
    // What cannot be parsed may be any change.
    return false;
  }
}
