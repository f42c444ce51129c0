import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

// The product's own code reads the examples, so that training and use cannot drift apart.
const load = async (path) =>
  (await runnerImport(fileURLToPath(new URL(`../../src/core/${path}`, import.meta.url)))).module;
const { featuresOf, lengthFactor } = await load("classify/model/features.ts");
const { readStatement } = await load("classify/statement.ts");
const { parseChangelog } = await load("report/parse.ts");
const { parseVersion, significance } = await load("versions/version.ts");

const MARKER = /\b(?:breaking|backwards?[- ]incompatib\w+|incompatible changes?|bc[- ]?breaks?)(?: changes?)?\b/gi;
/** Under Removed an entry is often a bare name, and a statement is about a whole release. */
const WITHOUT_WORDING = /^removed-|^breaking-statement$/;
const BUMP = /^updated dependenc|@\d/i;
const MIN_FEATURES = 4;

/** How far each kind of example is trusted, and how many of it one project may count for. */
const KINDS = {
  marked: { isPositive: true, trust: 1, limit: 150 },
  // Release tools file all of a major release under Major Changes.
  major: { isPositive: true, trust: 0.5, limit: 150 },
  implied: { isPositive: true, trust: 0.7, limit: 150 },
  // The unflagged entries of a major release hold the very breaks that the model is meant to find.
  doubtful: { isPositive: false, trust: 0.2, limit: 300 },
  harmless: { isPositive: false, trust: 1, limit: 900 },
};

function kindOf({ breaking, version }) {
  if (breaking) return breaking.rule === "major-heading" ? "major" : breaking.kind;
  const parsed = parseVersion(version);
  return parsed && ["major", "initial"].includes(significance(parsed)) ? "doubtful" : "harmless";
}

function changesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
    .flatMap((path) => parseChangelog(readFileSync(path, "utf8"), { fileName: path }).changes);
}

/** The entries of all the changelogs in one project's folder, each once and without its marker. */
export function examplesIn(folder) {
  const bySubject = new Map();
  for (const change of changesIn(folder)) {
    const subject = readStatement(change.text).subject.replace(MARKER, " ");
    if (WITHOUT_WORDING.test(change.rule ?? "") || BUMP.test(subject)) continue;
    if (change.breaking || !bySubject.has(subject)) bySubject.set(subject, kindOf(change));
  }
  const entries = [...bySubject]
    .map(([subject, kind]) => ({ features: [...featuresOf(subject)], kind }))
    .filter(({ features }) => features.length >= MIN_FEATURES);
  return Object.entries(KINDS).flatMap(([kind, { isPositive, trust, limit }]) => {
    const members = entries.filter((entry) => entry.kind === kind);
    const importance = trust * Math.min(1, limit / members.length);
    return members.map((entry) => ({ ...entry, factor: lengthFactor(entry.features.length), isPositive, importance }));
  });
}
