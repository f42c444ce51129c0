import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";

const REMOTE = "https://github.com/example/lantern.git";

/** `{ name, path, git }`, where `git(args, input)` gives what git prints, trimmed. */
function open(name, path) {
  const options = { cwd: path, env: { PATH: process.env.PATH }, encoding: "utf8", stdio: "pipe", maxBuffer: Infinity };
  return { name, path, git: (args, input) => execFileSync("git", args, { ...options, input }).trim() };
}

/** A clone to work in, so that the original is never written to. */
export function copyRepository(source, path) {
  mkdirSync(path, { recursive: true });
  const copy = open(basename(source), path);
  const remote = open("", source).git(["config", "--default", "", "--get", "remote.origin.url"]);
  copy.git(["clone", "--quiet", source, "."]);
  copy.git(["remote", "set-url", "origin", /^(?:https?:|ssh:|git@)/.test(remote) ? remote : REMOTE]);
  return copy;
}

const GROUPS = [
  "fix: ",
  "feat: ",
  "doc: ",
  "",
  "lib,src: ",
  "feat(pump)!: ",
  "chore: ",
  "docs: ",
  "",
  "perf: ",
  "test: ",
];
const SUBJECTS = [
  "keep the flame in a draught",
  "add `wick.trim()` for <Glass> panes",
  "rename fuel_level to _level and __proto__",
  "support [tall] posts, *.lamp files and ~5 shades",
  "Zünder für Öl & Gas, R&D 灯",
  "see https://example.com/lamps, or www.example.com",
  "quote a lone ` and C:\\lamps\\*",
  "mail lamps@example.com about pump@2.1.0",
  "track LAMP-12 (again)",
  "tell a < b from [a](b) and a > b",
  "Update the handle",
  "use ``a`b`` with $HOME, {{braces}} and | bars",
  'say "hello" to #3',
];
const BODIES = [
  () => "",
  (number) => `Fixes #${number + 1}`,
  (number) =>
    `The old way lost its place.\n\n  Now each has its own.\n\nPR-URL: https://github.com/example/lantern/pull/${number}`,
  () => "",
  () => "BREAKING CHANGE: `light()` takes no callback.",
  (number) => `closes #${number}, resolves https://github.com/example/wick/issues/7`,
  (number) => `PR-URL: https://github.com/example/wick/pull/${number}\nCVE-ID: CVE-2024-12345`,
  () => "",
  (number) => `PR-URL: #${number}\nReviewed-By: Author 1 <author1@example.com>`,
];
const MERGES = [
  (number) => `Merge pull request #${number} from example/topic\n\nPolish the reflector`,
  () => "Merge branch 'topic'",
  (number) => `Merge branch 'topic' into 'main'\n\nPolish the pump\n\nSee merge request example/lantern!${number}`,
  (number) => `Merged in topic (pull request #${number})\n\nUpdate the handle`,
];
const VERSIONS = ["0.9.0", "1.0.0-rc.1", "1.0.0", "1.0.1", "1.1.0", "2.0.0", "2.1.0", "2.10.0"];
const ZONES = ["+0000", "-0800", "+0530"];

const pick = (items, number) => items[number % items.length];

function message(number) {
  const subject = `${pick(GROUPS, number)}${pick(SUBJECTS, number)}`;
  const body = pick(BODIES, number)(number);
  if (number % 17 === 0) return `Revert "${subject}"\n\n${body}`;
  return `${subject}${number % 5 === 0 && !body ? ` (#${number})` : ""}\n\n${body}`;
}

/** What `git fast-import` reads. With branches, some of the work is merged only after the next release. */
function importStream(hasBranches) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const parts = [];
  let number = 0;
  const who = () =>
    `Author ${number % 4} <author${number % 4}@example.com> ${1_600_000_000 + 30_000 * number} ${pick(ZONES, number)}`;
  const commit = (branch, text, parent, merged) => {
    number++;
    const content = `${number}\n`.repeat(1 + ((number * 7) % 11));
    parts.push(
      `commit refs/heads/${branch}\nmark :${number}\nauthor ${who()}\ncommitter ${who()}\n`,
      // As GitHub does, every other message ends without a line break.
      data(text.trim() + "\n".repeat(number % 2)),
      `${parent ? `from :${parent}\n` : ""}${merged ? `merge :${merged}\n` : ""}`,
      `M 644 inline ${pick(["lib", "docs"], number)}/part${number % 3}.txt\n${data(content)}`,
    );
    return number;
  };
  const work = (branch, parent, amount) =>
    amount === 0 ? parent : work(branch, commit(branch, message(number + 1), parent), amount - 1);
  const tag = (name, mark, isAnnotated) =>
    parts.push(
      isAnnotated
        ? `tag ${name}\nfrom :${mark}\ntagger ${who()}\n${data(name)}`
        : `reset refs/tags/${name}\nfrom :${mark}\n`,
    );

  let main = 0;
  for (const [index, version] of VERSIONS.entries()) {
    main = work("main", main, 2 + ((index * 5) % 9));
    const topic = hasBranches && work("topic", main, 2);
    main = commit("main", index % 3 ? version : `${version}\n\nA brighter lantern.`, main);
    tag(`v${version}`, main, index % 2);
    if (hasBranches && version === "1.1.0") tag("v1.1.1", work("1.x", main, 2));
    if (index % 4 === 1) main = commit("main", `Working on v${VERSIONS[index + 1]}`, main);
    if (topic) main = commit("main", pick(MERGES, index)(number), work("main", main, 1), topic);
  }
  tag("nightly", work("main", main, 20));
  return parts.join("");
}

/** Small histories with every kind of message and tag that the tools tell apart. */
export function generateRepositories(folder) {
  return ["linear", "branched"].map((name) => {
    const repository = open(`a ${name} history`, join(folder, name));
    mkdirSync(repository.path, { recursive: true });
    repository.git(["init", "--quiet", "--initial-branch=main"]);
    repository.git(["remote", "add", "origin", REMOTE]);
    repository.git(["fast-import", "--quiet"], importStream(name === "branched"));
    repository.git(["reset", "--quiet", "--hard"]);
    return repository;
  });
}
