import { withFiles } from "../files.js";
import { startGitHub } from "../github.js";

export const packages = ["changelog-maker@4.4"];

const SCRIPT = "changelog-maker/changelog-maker.js";
const PROJECT = ["example", "lantern"];
/** Without a saved token the tool asks for one. */
const SAVED_TOKEN = Object.fromEntries(
  [".config", "Library/Application Support"].map((folder) => [
    `${folder}/changelog-maker/config.json`,
    { user: "example", token: "for-loopback" },
  ]),
);

function* cases({ git }) {
  const tags = git(["tag", "--list", "v*.*.*", "--merged", "HEAD", "--sort=version:refname"]).split("\n");
  const [start, end] = [tags[tags.length >> 1], tags.at(-2)];
  yield { args: PROJECT };
  for (const format of ["simple", "markdown", "plaintext", "messageonly", "sha"]) {
    yield { args: [...PROJECT, "--all", `--format=${format}`] };
  }
  yield { args: [...PROJECT, "-a", "--md", "--group", "--reverse", "--filter-release"] };
  yield { args: [...PROJECT, "-a", "--sha", "-g"] };
  yield { args: [...PROJECT, "-a", "-p", "--reverse"] };
  yield { args: [...PROJECT, "-a", "--quiet"] };
  yield { args: ["-a"], label: "-a in colour", env: { FORCE_COLOR: "1" }, files: { "package.json": {} } };
  yield { args: [...PROJECT, `--start-ref=${start}`], start };
  yield { args: [...PROJECT, `--start-ref=${start}`, `--end-ref=${end}`, "--filter-release"], start, end };
  yield { args: ["--find-matching-prs=true", ...PROJECT, "--markdown", `--start-ref=${start}`], start };
  yield {
    args: ["--markdown", `--start-ref=${end}`, "--commit-url=https://example.com/{ghUser}/{ghRepo}/{ref}"],
    start: end,
    files: { "package.json": { name: "@lamps/wick", repository: { url: "https://github.com/example/wick.git" } } },
  };
}

const withoutLines = (text, isUnwanted) =>
  text
    .split("\n")
    .filter((line) => !isUnwanted(line))
    .join("\n");

/** The commits that are in the range by their dates or by their ancestry, but not by both. Git says which. */
function misdated({ git }, { args, start, end = "HEAD" }) {
  if (args.includes("-a") || args.includes("--all")) return new Set();
  const first = start ?? git(["rev-list", "--max-count=1", "--tags=v*.*.*"]);
  const time = (ref) => git(["log", "-1", "--format=%cI", ref]);
  const list = (...options) => git(["rev-list", ...options]).match(/^\w{10}/gm) ?? [];
  const byDate = new Set(list(`--since=${time(first)}`, `--until=${time(end)}`, "HEAD"));
  const byAncestry = new Set(list(end, "--not", `${first}^@`));
  return new Set([...byDate, ...byAncestry].filter((hash) => byDate.has(hash) !== byAncestry.has(hash)));
}

const HASH = /(?<=\[`?)[\da-f]{10}\b/;

function bugsFor(repository, test) {
  const strays = misdated(repository, test);
  const unlabelled = (text) =>
    text.replace(/^(.*?\] - )\*\*\(SEMVER[^)]*\)\*\* /gm, (labelled, start) => {
      const message = repository.git(["log", "-1", "--format=%B", HASH.exec(start)[0]]);
      return /^PR-URL|\(#\d+\)$/m.test(message) ? labelled : start;
    });
  return {
    ...(test.args.includes("--find-matching-prs=true") && {
      "found pull requests get no labels": ([real, ours]) => [real, unlabelled(ours)],
    }),
    "the range goes by dates": (texts) =>
      texts.map((text) => withoutLines(text, (line) => strays.has(HASH.exec(line)?.[0]))),
    "a revert's quote is not closed": ([real, ours]) => [
      real.replace(
        /^( {2}\* (?:\(\S+\) |\(SEMVER[^)]*\) )*Revert ")(?:: )?(.*) (?=\([^()]*\)(?: http\S+)?$)/gm,
        '$1$2" ',
      ),
      ours,
    ],
  };
}

export async function compare(trial, repository) {
  const GITHUB_API_URL = await startGitHub();
  await withFiles(trial.home, SAVED_TOKEN, async () => {
    for (const test of cases(repository)) {
      const { args, label = args.join(" "), files, env } = test;
      const options = { cwd: repository.path, env: { GITHUB_API_URL, ...env } };
      const results = await withFiles(repository.path, files, () =>
        Promise.all([trial.real(SCRIPT, args, options), trial.ours("changelog-maker", args, options)]),
      );
      trial.check(label, ...results, bugsFor(repository, test));
    }
  });
}
