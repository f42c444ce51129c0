import { groupBy, memoize } from "../model/collections.ts";

export interface Version {
  readonly text: string;
  /** Python's `1!` prefix, which outranks all the numbers after it. */
  readonly epoch?: number;
  /** `Infinity` stands for the `x` of a whole line such as `3.x`. */
  readonly numbers: readonly number[];
  /** The words and numbers after the numbers: `rc.1` and `rc1` both give `["rc", 1]`. */
  readonly suffix: readonly (string | number)[];
  readonly stage: "pre" | "final" | "post";
}

export type VersionOrder = (a: Version, b: Version) => number;

const STAGES = "alpha|beta|preview|prerelease|pre|rc|cr|dev|post|patch|final|release|snapshot|milestone|ga|sp|pl";

/** A version inside other text. Words join it after a hyphen, or without one if they name a stage. */
export const VERSION_PATTERN: string = [
  String.raw`(?:\d{1,4}!(?=\d))?\d{1,14}(?:\.\d{1,14}){0,5}(?:\.[x*](?![a-z]))?`,
  String.raw`(?:_\d{1,4}(?![\d_]))?`,
  String.raw`(?:(?<=\.\d+) (?:alpha|beta|rc)(?: ?\d{1,2}(?![\d/-]|\.\d| [a-z]{3,9},? \d{4}))?\b|(?:[._~]?(?:${STAGES})(?![a-z])|\.?[abmp](?=\d)|(?<=\.\d+)[a-z](?![a-z])|-(?!\d{4}-\d\d-\d\d)[a-z\d])[a-z\d]*(?:[.-][a-z\d]+)*)?`,
  String.raw`(?:\+[a-z\d]+(?:[.-][a-z\d]+)*)?`,
].join("");

const WHOLE = new RegExp(`^${VERSION_PATTERN}$`, "i");
const NUMBERS = /^\d+(?:\.(?:\d+|[x*](?![a-z])))*/i;
const FINAL = /^(?:final|release|ga|stable|lts)$/;
const POST = /^(?:post|patch|p|pl|sp|hotfix)$/;

// Sorting and merging parse the same versions many times.
const parseCached = memoize(readVersion, 20_000);

/** Parses a version of any common scheme. Packages use their ecosystem's own `VersionScheme`. */
export function parseVersion(written: string): Version | null {
  return written.length > 128 ? null : parseCached(written);
}

function readVersion(written: string): Version | null {
  const text = written.replace(/^v\.?/i, "");
  if (!/^\d/.test(text) || !WHOLE.test(text)) return null;
  const [, epoch, rest = ""] = /^(?:(\d+)!)?(.*)$/.exec(text) ?? [];
  const head = NUMBERS.exec(rest)?.[0] ?? "";
  const numbers = head.split(".").map((part) => (/\d/.test(part) ? Number(part) : Infinity));
  const base = { text, ...(epoch && { epoch: Number(epoch) }), numbers };
  const tail = rest.slice(head.length).toLowerCase().replace(/\+.*/, "");
  if (!tail || FINAL.test(tail.slice(1))) return { ...base, suffix: [], stage: "final" };
  const suffix = (tail.match(/\d+|[a-z]+/g) ?? []).map((part) => (/\d/.test(part) ? Number(part) : part));
  // OpenSSL's "1.1.1a", Perl's trial "1.23_01" and a day's second release "2024.3.8-2" follow the bare number.
  const isPost =
    POST.test(String(suffix[0])) || /^(?:[a-z]|_\d+)$/.test(tail) || (isCalendarVersion(base) && /^-\d+$/.test(tail));
  return { ...base, suffix, stage: isPost ? "post" : "pre" };
}

export const isCalendarVersion = ({ numbers: [first = 0] }: Pick<Version, "numbers">): boolean => first >= 1900;

export const isPrerelease = (version: Version): boolean => version.stage === "pre" || /_\d+$/.test(version.text);

/** A section for a whole line, such as `3.x`. */
export const isLine = (version: Version): boolean => version.numbers.at(-1) === Infinity;

/** Whether `version` starts with the numbers of `line`: 4.2.1 is in `4`, `4.2` and `4.x`. */
export function isInLine(version: Version, line: Version): boolean {
  return line.numbers.every((number, index) => number === Infinity || number === (version.numbers[index] ?? 0));
}

const sign = (a: number | string, b: number | string): number => (a < b ? -1 : a > b ? 1 : 0);
const STAGE_RANK = { pre: 0, final: 1, post: 2 };
// Python puts `.dev` before `a`, and `a` is short for `alpha`. Other words sort by the alphabet, as in semver.
const SORTS_AS = new Map([
  ["dev", " "],
  ["a", "alpha"],
  ["b", "beta"],
]);

function compareSuffixes({ suffix: a, stage }: Version, { suffix: b }: Version): number {
  const spell = (word: string): string => (stage === "pre" ? (SORTS_AS.get(word) ?? word) : word);
  for (let index = 0; index < a.length && index < b.length; index++) {
    const left = a[index] ?? 0;
    const right = b[index] ?? 0;
    if (typeof left !== typeof right) return typeof left === "number" ? -1 : 1;
    const order = typeof left === "number" ? sign(left, right) : sign(spell(left), spell(String(right)));
    if (order) return order;
  }
  return sign(a.length, b.length);
}

export function compareNumbers(a: Version, b: Version): number {
  if (a.epoch !== b.epoch && (a.epoch || b.epoch)) return sign(a.epoch ?? 0, b.epoch ?? 0);
  for (let index = 0; index < a.numbers.length || index < b.numbers.length; index++) {
    const order = sign(a.numbers[index] ?? 0, b.numbers[index] ?? 0);
    if (order) return order;
  }
  return 0;
}

/** The `10` of `0.4.0+10`, by which Dart and app stores order releases. Other build metadata has no order. */
const buildNumber = ({ text }: Version): number => Number(/\+(\d+)$/.exec(text)?.[1] ?? -1);

/** Oldest first. */
export function compareVersions(a: Version, b: Version): number {
  return (
    compareNumbers(a, b) ||
    sign(STAGE_RANK[a.stage], STAGE_RANK[b.stage]) ||
    compareSuffixes(a, b) ||
    sign(buildNumber(a), buildNumber(b))
  );
}

function compareDecimals(a: Version, b: Version): number {
  return sign(Number.parseFloat(a.text), Number.parseFloat(b.text)) || compareVersions(a, b);
}

/** How often a list changes direction under an order. */
function directionChanges(listed: readonly Version[], order: VersionOrder): number {
  const steps = listed.slice(1).map((version, index) => order(listed[index] ?? version, version));
  return Math.min(steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length);
}

function isDecimal(listed: readonly Version[]): boolean {
  if (listed.some((version) => version.numbers.length > 2)) return false;
  const [asDecimals, asParts] = [directionChanges(listed, compareDecimals), directionChanges(listed, compareVersions)];
  return asDecimals < asParts || (asDecimals === asParts && listed.some(({ text }) => /^\d{1,3}\.0\d/.test(text)));
}

/**
 * The order of one project's versions. In Perl's decimals 0.71 comes before 0.8, and nothing in a single
 * number says so: the order in which the authors listed them settles it, for each major version.
 */
export function versionOrder(listed: readonly Version[]): VersionOrder {
  const majors = groupBy(listed, (version) => version.numbers[0]);
  const decimal = new Set([...majors].filter(([, versions]) => isDecimal(versions)).map(([major]) => major));
  if (decimal.size === 0) return compareVersions;
  return (a, b) =>
    a.numbers[0] === b.numbers[0] && decimal.has(a.numbers[0]) && !isLine(a) && !isLine(b)
      ? compareDecimals(a, b)
      : compareVersions(a, b);
}

/** The same for every spelling of one version, such as `1.0rc1` and `1.0.0-rc.1`. */
export function versionIdentity(written: string): string {
  const version = parseVersion(written);
  if (!version) return written;
  // Leading zeros stay: in Perl, 9.01 is not 9.1.
  const numbers = (NUMBERS.exec(version.text.replace(/^\d+!/, ""))?.[0] ?? "").replace(/(?:\.0)+$/, "");
  return `${version.epoch ? `${version.epoch}!` : ""}${numbers}-${version.suffix.join(".")}${/\+.*/.exec(version.text)?.[0] ?? ""}`;
}

/** The versions that semver calls compatible with this one: "4" for 4.2.1, "0.3" for 0.3.9, and only itself for 0.0.3. */
export function compatibleLine(version: string): string {
  const [major = 0, minor = 0, patch = 0] = parseVersion(version)?.numbers ?? [];
  if (major) return String(major);
  return minor ? `0.${minor}` : `0.0.${patch}`;
}

/** What a version's number promises. `initial` is a new 0.x line, where semver allows anything. */
export type Significance = "major" | "initial" | "minor" | "patch";

export function significance({ numbers, stage }: Version): Significance {
  const [major = 0, minor = 0, ...rest] = numbers.map((number) => (number === Infinity ? 0 : number));
  if (stage === "post" || rest.some(Boolean)) return major === 0 && minor === 0 ? "initial" : "patch";
  if (major === 0) return "initial";
  return minor === 0 && !isCalendarVersion({ numbers }) ? "major" : "minor";
}
