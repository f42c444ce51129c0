import { readFileSync } from "node:fs";
import { join } from "node:path";
import { withFiles } from "../files.js";

export const packages = ["auto-changelog@2.7"];

const SCRIPT = "auto-changelog/src/index.js";
const EVERYTHING = [
  "--unreleased",
  "--commit-limit",
  "false",
  "--release-summary",
  "--breaking-pattern",
  "BREAKING|!:",
];
const REMOTES = [
  "git@github.com:example/lantern.git",
  "ssh://git@git.example.com:2222/example/lantern.git",
  "https://gitlab.com/example/lamps/lantern.git",
  "git@gitlab.example.com:example/lamps/lantern.git",
  "https://someone@bitbucket.org/example/lantern.git",
  "https://example@dev.azure.com/example/lamps/_git/lantern",
  "https://example.visualstudio.com/lamps/_git/lantern",
  "http://git.example.com/example/lantern",
];

const TEMPLATE = `{{options.greeting}} {{options.commitLimit}} {{options.output}} {{options.getIssueLink "1"}}
{{#each releases}}
  {{#matches title "^V1" flags="i"}}old{{else}}{{shout title}}{{/matches}} {{diff}} {{minor}} {{> when}}


  {{#commit-list commits heading="## Fixes" subject="^[Ff]ix" exclude="^BREAKING"}}
    - {{subject}} by {{author}}, {{files}} files
  {{/commit-list}}
  {{#commit-list merges message="^Polish|lamp"}}
    - {{id}} {{commit.shorthash}}
  {{/commit-list}}
  {{json fixes}}
{{/each}}
`;
const SETUP = `module.exports = (engine) => {
  engine.registerHelper("shout", (text) => text.toUpperCase());
  engine.registerPartial("when", "on {{isoDate}}");
};`;
const PLUGIN = `exports.processCommits = (commits) => commits.forEach((commit) => { commit.subject += " +" + commit.insertions; });
exports.processMerges = (merges) => merges.reverse();
exports.processFixes = async (fixes) => fixes.splice(1);
exports.processReleases = (releases) => releases.pop();`;

function* cases({ git }, modules) {
  const tags = git(["tag", "--list", "v*.*.*", "--sort=version:refname"]).split("\n");
  const [older, newer] = [tags[tags.length >> 1], tags.at(-2)];
  yield { args: [] };
  for (const template of ["compact", "keepachangelog", "conventional", "json"]) {
    yield { args: ["--template", template, ...EVERYTHING] };
    yield { args: ["--template", template, "--remote", "none", "--hide-credit", "-v", "99.0.0"] };
  }
  // Its own templates as a user's copies, which go through Handlebars.
  for (const name of ["keepachangelog", "conventional"]) {
    const text = readFileSync(join(modules, "auto-changelog", "templates", `${name}.hbs`), "utf8");
    yield { args: ["-t", `${name}.hbs`, ...EVERYTHING], files: { [`${name}.hbs`]: text } };
  }
  for (const order of ["date", "date-desc", "subject", "subject-desc"]) yield { args: ["--sort-commits", order] };
  yield { args: ["-l", "1", "-b", "5", "--breaking-pattern", "BREAKING"] };
  yield { args: ["-l", "0", "-b", "0", "--hide-empty-releases"] };
  yield { args: ["--unreleased-only", "-l", "false"] };
  yield { args: ["--starting-version", older, "--ending-version", newer] };
  yield { args: ["--starting-version", "1.0.5", "-u"] };
  yield { args: ["--starting-date", git(["tag", "--list", tags.at(-1), "--format=%(creatordate:short)"])] };
  yield { args: ["--tag-pattern", ".+", "-t", "json"] };
  yield { args: ["--tag-prefix", "v", "-t", "json"] };
  yield { args: ["--commit-pattern", "[a-f]$", "--ignore-commit-pattern", "^[Ff]"] };
  yield { args: ["--issue-pattern", "[A-Z]+-\\d+", "-i", "https://example.com/{id}"] };
  yield { args: ["--issue-pattern", "[Ff]ixes #(\\d+)", "--merge-pattern", "^(.+)\\n[^]*PR-URL: \\S*?(\\d+)\\n"] };
  yield { args: ["--commit-url", "c/{id}", "--merge-url", "m/{id}", "--compare-url", "{from}/{to}", "-u"] };
  yield { args: ["--append-git-log", "--first-parent", "-t", "json"] };
  yield { args: ["--append-git-log", "--no-merges --reverse -- lib src README.md", "-t", "json", "-u"] };
  yield { args: ["--append-git-tag", "--sort=-creatordate --merged HEAD"] };
  for (const url of REMOTES) {
    git(["config", "remote.other.url", url]);
    yield { label: url, args: ["-r", "other", "-u", "--starting-version", older] };
  }
  yield {
    args: ["-p", "--handlebars-setup", "setup.cjs"],
    files: {
      ".auto-changelog": { template: "json", greeting: "Hello", commitLimit: 7, replaceText: { "(\\w+)$": "<$1>" } },
      "package.json": { version: "9.0.0", "auto-changelog": { template: "own.hbs" } },
      "own.hbs": TEMPLATE,
      "setup.cjs": SETUP,
    },
  };
  yield {
    args: ["--plugins", "sizes"],
    files: {
      "node_modules/auto-changelog-sizes/index.js": PLUGIN,
      "node_modules/auto-changelog-sizes/package.json": {},
    },
  };
  git(["tag", "wick@1.0.0", older]);
  yield {
    args: ["-p", "--no-autodetect-monorepo-disabled", "--tag-pattern", "^wick@"],
    files: { "package.json": { name: "wick", version: "1.1.0", repository: { directory: "wick" } } },
  };
  git(["tag", "--delete", "wick@1.0.0"]);
}

const inBoth = (change) => (texts) => texts.map(change);

/** The credit, and the moment of the run in an unreleased section's date. */
const settled = (result) => ({
  ...result,
  stdout: result.stdout
    .replace(/^Generated by .*$/m, "Generated by the tool.")
    .replace(/("tag": null,\s+"title": .*\s+"date": "[\d-]+)T.*/, "$1"),
});

const BUGS = {
  "two misspelt headings": inBoth((text) => text.replace(/(?<=^#### .*)(?:Assests|Improvments)$/gm, respell)),
  "carriage returns": inBoth((text) => text.replaceAll("\r", "")),
};

const respell = (word) => (word === "Assests" ? "Assets" : "Improvements");

export async function compare(trial, repository) {
  const cwd = repository.path;
  const both = [(args) => trial.real(SCRIPT, args, { cwd }), (args) => trial.ours("auto-changelog", args, { cwd })];
  for (const { label, args, files } of cases(repository, trial.modules)) {
    // A repository's own configuration is used, unless the case brings one.
    const results = await withFiles(cwd, files, () => Promise.all(both.map((run) => run([...args, "--stdout"]))));
    trial.check(label ?? (args.join(" ") || "no flags"), ...results.map(settled), BUGS);
  }

  const existing = "Stale\n\n<!-- auto-changelog-above -->\n\nBy hand\n";
  for (const args of [[], ["--prepend", "--unreleased-only"]]) {
    const results = [];
    for (const run of both) {
      await withFiles(cwd, { "NEWS.md": existing }, async () => {
        const result = await run(["-o", "NEWS.md", ...args]);
        results.push({ ...result, stdout: readFileSync(join(cwd, "NEWS.md"), "utf8") });
      });
    }
    trial.check(["-o NEWS.md", ...args].join(" "), ...results.map(settled), BUGS);
  }
}
