// Trains the model behind "Worth a look". FOLDER holds a folder of changelogs for each project, named OWNER+NAME.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { examplesIn } from "./examples.js";
import { fit, logOdds } from "./regression.js";

const WEIGHTS = fileURLToPath(new URL("../../src/core/classify/model/weights.json", import.meta.url));
/** A word that fewer projects use is their own jargon. */
const MIN_PROJECTS = 8;
const MAX_FEATURES = 3000;
/** One project in this many is kept back for the test. */
const HELD_OUT = 4;
const FALSE_ALARMS = 0.04;

function train(projects) {
  const users = new Map();
  for (const { examples } of projects) {
    const used = new Set(examples.flatMap(({ features }) => features));
    for (const feature of used) users.set(feature, (users.get(feature) ?? 0) + 1);
  }
  const examples = projects.flatMap((project) => project.examples);
  const common = [...users.keys()].filter((feature) => users.get(feature) >= MIN_PROJECTS);
  const { weights } = fit(examples, common);
  const heaviest = common.sort((a, b) => Math.abs(weights.get(b)) - Math.abs(weights.get(a))).slice(0, MAX_FEATURES);
  return fit(examples, heaviest);
}

/** The split is by project, since the entries of one project resemble each other. */
function test(projects) {
  const model = train(projects.filter((_, index) => index % HELD_OUT !== 0));
  const unseen = projects.filter((_, index) => index % HELD_OUT === 0).flatMap(({ examples }) => examples);
  const scores = (kind) => unseen.filter((entry) => entry.kind === kind).map((entry) => logOdds(model, entry));
  const [marked, harmless] = [scores("marked"), scores("harmless").sort((a, b) => b - a)];
  const found = marked.filter((score) => score > harmless[Math.floor(FALSE_ALARMS * harmless.length)]);
  return `${found.length} of ${marked.length} marked changes outrank all but ${100 * FALSE_ALARMS}% of the harmless ones`;
}

/** Features are grouped by their weight in tenths, which is small to ship and quick to load. */
function packed({ bias, weights }) {
  const groups = new Map();
  for (const feature of [...weights.keys()].sort()) {
    const weight = Math.round(10 * weights.get(feature));
    if (weight !== 0) groups.set(weight, groups.has(weight) ? `${groups.get(weight)},${feature}` : feature);
  }
  return { bias: Number(bias.toFixed(2)), tenths: Object.fromEntries([...groups].sort(([a], [b]) => b - a)) };
}

const [folder, output = WEIGHTS] = process.argv.slice(2);
if (!folder) {
  console.error("Usage: node scripts/model/train.js FOLDER [OUTPUT]");
  process.exit(2);
}
const projects = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name)
  .sort()
  .map((name) => ({ name: name.replace("+", "/"), examples: examplesIn(join(folder, name)) }))
  .filter(({ examples }) => examples.some(({ isPositive }) => isPositive));
if (projects.length < MIN_PROJECTS) {
  console.error(`${folder} has ${projects.length} projects with breaking changes, and training needs ${MIN_PROJECTS}.`);
  process.exit(1);
}
const examples = projects.flatMap((project) => project.examples);
const positives = examples.filter(({ isPositive }) => isPositive);
console.log(`${projects.length} projects, ${examples.length} entries, ${positives.length} of them breaking.`);
console.log(`In the projects kept back, ${test(projects)}.`);
const file = { projects: projects.map(({ name }) => name), ...packed(train(projects)) };
writeFileSync(output, `${JSON.stringify(file, null, 2)}\n`);
