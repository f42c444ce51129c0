// Maven's order, as its `ComparableVersion` defines it.
import type { VersionScheme } from "../../core/versions/scheme.ts";
import { compareNumbers, parseVersion, type Version } from "../../core/versions/version.ts";

/** Unknown words come after these, by the alphabet. */
const QUALIFIERS = ["alpha", "beta", "milestone", "rc", "snapshot", "", "sp"];
const SPELLINGS = new Map(Object.entries({ cr: "rc", ga: "", final: "", release: "" }));
const SHORT_FORMS = new Map(Object.entries({ a: "alpha", b: "beta", m: "milestone" }));
/** Maven sorts these after the release, but nobody means them to be installed in its place. */
const UNSTABLE = /^(?:ea|dev|pre|preview|eap|nightly)$/;
/** Words that one release has and the next does not. */
const PASSING = /^(?:incubating|patch|hotfix|fix|sr)$/;

function parse(text: string): Version | null {
  const [, head, tail = ""] = /^v?(\d+(?:\.\d+)*)((?:[.+_-]?[a-z\d]){0,60})$/i.exec(text.slice(0, 129)) ?? [];
  if (!head || tail === ".x") return parseVersion(text);
  const suffix = [...tail.toLowerCase().matchAll(/\d+|[a-z]+(?=(\d)?)/g)].flatMap(
    ([part, digit]): string | number | [] => {
      const word = (digit && SHORT_FORMS.get(part)) ?? SPELLINGS.get(part) ?? part;
      return /\d/.test(part) ? Number(part) : word || [];
    },
  );
  const isUnstable = suffix.some(
    (part) => QUALIFIERS.slice(0, 5).includes(String(part)) || UNSTABLE.test(String(part)),
  );
  return { text: head + tail, numbers: head.split(".").map(Number), suffix, stage: isUnstable ? "pre" : "final" };
}

/** A number comes after any word. */
function compareParts(a: string | number, b: string | number): number {
  if (typeof a === "number" || typeof b === "number") {
    const value = (part: string | number): number => (typeof part === "number" ? part : 0);
    return Math.sign(value(a) - value(b));
  }
  const rank = (word: string): number => (QUALIFIERS.includes(word) ? QUALIFIERS.indexOf(word) : QUALIFIERS.length);
  return Math.sign(rank(a) - rank(b)) || (a < b ? -1 : Number(a > b));
}

function compare(a: Version, b: Version): number {
  const [left = [], right = []] = [a, b].map(({ text, suffix }) => parse(text)?.suffix ?? suffix);
  const steps = Array.from({ length: Math.max(left.length, right.length) }, (_, index) =>
    // Zero is the same as nothing.
    compareParts(left[index] || "", right[index] || ""),
  );
  return compareNumbers(a, b) || (steps.find(Boolean) ?? 0);
}

export const mavenScheme: VersionScheme = { parse, compare };

/** `33.4.0-jre` and `12.8.1.jre11` are builds for one platform. `9.4.54.v20240208` only carries its date. */
export function variantOf(version: string): { base: string; variant: string } {
  const [, base = version, variant = ""] = /^(.*\d)[.-](?:v\d{8}\d*|([a-z]{2,}\d{0,2}))$/i.exec(version) ?? [];
  const word = variant.toLowerCase().replace(/\d+$/, "");
  const isQualifier =
    variant !== "" && (QUALIFIERS.includes(SPELLINGS.get(word) ?? word) || UNSTABLE.test(word) || PASSING.test(word));
  return isQualifier ? { base: version, variant: "" } : { base, variant: variant.toLowerCase() };
}
