import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";

const TYPES = ["fix", "feat", "fix", "chore", "docs", "fix", "refactor", "test", "perf", ""];
const SCOPES = ["burner", "", "handle", "", "reflector", "pump", ""];
const VERBS = ["keep", "add", "handle", "support", "avoid", "update", "use", "allow", "check", "move", "improve"];
const OBJECTS = ["the flame", "`wick.trim()`", "an empty tank", "nested shades", "<Glass> panes", "fuel_level", "soot"];
const PLACES = ["in a draught", "on start-up", "when it rains", "for tall posts", "after a refill"];
const BODY = "The old way lost its place when two were lit at once.\nNow each has its own.";

const pick = (items, number) => items[number % items.length];

/** Mostly conventional commits, some plain; a part of them with a body, an issue, a co-author or a break. */
function message(number) {
  const [type, scope] = [pick(TYPES, number), pick(SCOPES, number)];
  const prefix = type && `${type}${scope && `(${scope})`}: `;
  const subject = `${prefix}${pick(VERBS, number)} ${pick(OBJECTS, number >> 1)} ${pick(PLACES, number >> 2)}`;
  return [
    number % 3 ? `${subject} (#${number})` : subject,
    number % 4 === 0 && BODY,
    number % 211 === 0 && "BREAKING CHANGE: `light()` takes no callback.",
    number % 9 === 0 && `Fixes #${number + 1}`,
    number % 13 === 0 && `Co-authored-by: Author ${number % 17} <author${number % 17}@example.com>`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** What `git fast-import` reads. Of every 20 commits, two are on a branch, which a third merges as a pull request. */
function* importStream(commits, tags) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  let [main, tagged] = [0, 0];
  for (let number = 1; number <= commits; number++) {
    const step = number % 20;
    const [isBranch, isMerge] = [step === 10 || step === 11, step === 13];
    const who = `Author ${number % 50} <author${number % 50}@example.com> ${1_500_000_000 + 1500 * number} +0100`;
    const parent = step === 11 ? number - 1 : main;
    const title = message(number - 3).replace(/( \(#\d+\))?(\n.*)?$/s, "");
    yield `commit refs/heads/${isBranch ? "topic" : "main"}\nmark :${number}\nauthor ${who}\ncommitter ${who}\n`;
    const plain = isBranch ? message(number).replace(/ \(#\d+\)/, "") : message(number);
    yield data(isMerge ? `Merge pull request #${number} from example/topic\n\n${title}` : plain);
    yield `${parent ? `from :${parent}\n` : ""}${isMerge ? `merge :${number - 2}\n` : ""}`;
    yield `M 644 inline part${number % 10}.txt\n${data(String(number))}`;
    if (isBranch) continue;
    main = number;
    if (number * tags < (tagged + 1) * commits) continue;
    const name = `v${1 + Math.floor(tagged / 100)}.${Math.floor(tagged / 5) % 20}.${tagged % 5}`;
    yield tagged++ % 2
      ? `reset refs/tags/${name}\nfrom :${number}\n`
      : `tag ${name}\nfrom :${number}\ntagger ${who}\n${data(name)}`;
  }
}

/** A repository as a fresh clone has it: packed, and with a remote. */
export function createHistory(path, commits, tags) {
  mkdirSync(path);
  const git = (args, input) => execFileSync("git", args, { cwd: path, input, env: { PATH: process.env.PATH } });
  git(["init", "--quiet", "--initial-branch=main"]);
  git(["remote", "add", "origin", "https://github.com/example/lantern.git"]);
  git(["fast-import", "--quiet"], [...importStream(commits, tags)].join(""));
  git(["pack-refs", "--all"]);
  return path;
}
