import { createHash } from "node:crypto";

const REPOSITORY = "https://github.com/example/lantern";
const KINDS = [
  ["Features", ["add a `wick` option to the", "support nested shades in the", "expose the fuel level of the"]],
  ["Bug Fixes", ["keep the flame steady in the", "do not leak handles from the", "handle an empty tank in the"]],
  ["Miscellaneous Chores", ["update dependency glass to v2.4.1 for the", "tidy the fixtures of the"]],
];
const PARTS = ["burner", "handle", "reflector", "pump", "mantle"];

const versionAt = (index) => `${1 + Math.floor(index / 300)}.${Math.floor(index / 5) % 60}.${index % 5}`;
const dateAt = (index) => new Date(Date.UTC(2020, 0, 1) + index * 86_400_000).toISOString();

/** Notes as semantic-release writes them. */
function notes(index) {
  const entry = (phrases, number) => {
    const hash = createHash("sha1").update(`${number}`).digest("hex");
    const part = PARTS[number % PARTS.length];
    const links = `([#${number}](${REPOSITORY}/issues/${number})) ([${hash.slice(0, 7)}](${REPOSITORY}/commit/${hash}))`;
    return `* **${part}:** ${phrases[number % phrases.length]} ${part} ${links}`;
  };
  const groups = KINDS.filter((_, kind) => (index + kind) % 3).map(
    ([title, phrases], kind) =>
      `### ${title}\n\n${Array.from({ length: 1 + ((index + kind) % 2) }, (_, at) => entry(phrases, 10 * index + 3 * kind + at + 1)).join("\n")}`,
  );
  if (index % 300 === 0)
    groups.push("### BREAKING CHANGES\n\n* `light()` takes no callback\n\n  ```js\n  await light();\n  ```");
  const comparison = `${REPOSITORY}/compare/v${versionAt(index - 1)}...v${versionAt(index)}`;
  return [`## [${versionAt(index)}](${comparison}) (${dateAt(index).slice(0, 10)})`, ...groups].join("\n\n");
}

/** A reply of GitHub's "list releases". */
export function savedReleases(amount) {
  return Array.from({ length: amount }, (_, index) => ({
    tag_name: `v${versionAt(index)}`,
    body: notes(index),
    published_at: dateAt(index),
    html_url: `${REPOSITORY}/releases/tag/v${versionAt(index)}`,
  })).reverse();
}

export function changelog(bytes) {
  const sections = [];
  for (let size = 0; size < bytes; size += sections.at(-1).length) sections.push(notes(sections.length));
  return `# Changelog\n\n${sections.reverse().join("\n\n")}\n`;
}
