import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Parser } from "htmlparser2";

export const packages = ["git-release-notes@5.0.0"];

const FILES = {
  "fields.ejs": `<%= range %>
<% for (const commit of commits) { -%>
<%- JSON.stringify(commit) %>
<% } -%>
`,
  "dates.ejs": `<% for (const { authorDate, title } of commits) { -%>
<%= dateFnsFormat(authorDate, "ddd, Do MMMM YYYY [at] h:mm a Z") %> <%= dateFnsFormat(new Date(authorDate)) %> <%= title %>
<% } -%>
`,
  "counted.ejs": "<%= range %>: <%= amount %> by <%= commits.map((commit) => commit.authorName).join() %>",
  "count.js": `module.exports = (data, callback) => callback({
  commits: data.commits.filter((commit) => commit.title.length % 2),
  amount: data.commits.length,
  range: require("path").posix.join("range", data.range),
});`,
  "options.json": JSON.stringify({ t: "^(FIX|FEAT): (.*)", ignoreCase: true, meaning: ["kind", "title"] }),
};

// The tool misreads a commit that has a branch on it. With this, git names only the tags.
const TAGS_ONLY = Object.fromEntries([
  ["GIT_CONFIG_COUNT", "3"],
  ...["HEAD", "refs/heads", "refs/remotes"].flatMap((refs, index) => [
    [`GIT_CONFIG_KEY_${index}`, "log.excludeDecoration"],
    [`GIT_CONFIG_VALUE_${index}`, refs],
  ]),
]);

const BUGS = {
  "a second tag joins the first": ([real, ours]) => [real.replace(/("tag":"[^"]+), tag: "/g, '$1"'), ours],
};
const BRANCH_BUG = {
  "branch names enter the message": ([real, ours]) => [real.replace(/(?:EAD -> r|(?<= {4}))efs\/[^\n]*/g, ""), ours],
};

/** Our pages have their own styles and indentation. This keeps the body's elements, attributes and text. */
function withBodyOnly(result) {
  const lines = [];
  const open = [];
  let text = "";
  const add = (line) => {
    const shown = open.includes("pre") ? text : text.trim().replace(/\s+/g, " ");
    if (open.includes("body") && !open.includes("script")) lines.push(...(shown ? [shown] : []), ...line);
    text = "";
  };
  new Parser({
    onopentag(name, attributes) {
      add(name === "script" ? [`script ${attributes.src}`] : [`<${name} ${JSON.stringify(attributes)}>`]);
      open.push(name);
    },
    ontext(part) {
      text += part;
    },
    onclosetag(name) {
      add([`</${name}>`]);
      open.pop();
    },
  }).end(result.stdout);
  return { ...result, stdout: lines.join("\n") };
}

export async function compare(trial, repository) {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(trial.home, name), text);
  const tags = repository.git(["tag", "--merged", "HEAD", "--sort=-creatordate"]).split("\n");
  const [newer, older] = [tags[1], tags[Math.min(tags.length - 1, 40)]];
  const [range, open] = [`${older}..${newer}`, `${newer}..`];
  const hasMerges = repository.git(["rev-list", "--merges", range]) !== "";

  const cases = [
    [range, "markdown"],
    [open, "markdown.ejs"],
    [range, "html"],
    [range, "html-bootstrap"],
    [range, "fields.ejs"],
    [`${older}...HEAD`, "fields.ejs"],
    [range, "dates.ejs"],
    [
      "-t",
      String.raw`^(\w*)(?:\(([\w$.]*)\))?: (.*)$`,
      "-m",
      "type",
      "-m",
      "scope",
      "-m",
      "title",
      range,
      "fields.ejs",
    ],
    ["--title=^(FIX)", "--meaning=kind", range, "fields.ejs", "--ignore-case"],
    ["-f", "options.json", "-m", "overruled", range, "fields.ejs"],
    ["-s", "count.js", range, "counted.ejs"],
    ["-o", "first-parent", "-o", "reverse", range, "fields.ejs"],
    ["--gitlog-option", "max-count=7", "HEAD", "markdown"],
    ["-b", "ma*", range, "fields.ejs"],
    ...(hasMerges ? [["--merge-commits", range, "fields.ejs"]] : []),
  ];
  const runBoth = (args, env) => {
    const all = ["-p", repository.path, ...args];
    return Promise.all([
      trial.real("git-release-notes/cli.js", all, { cwd: trial.home, env }),
      trial.ours("release-notes", all, { cwd: trial.home }),
    ]);
  };
  for (const args of cases) {
    const results = await runBoth(args, TAGS_ONLY);
    trial.check(args.join(" "), ...(args.at(-1).startsWith("html") ? results.map(withBodyOnly) : results), BUGS);
  }
  repository.git(["branch", "--force", "marked", repository.git(["rev-list", "-1", "--no-merges", `${newer}~1`])]);
  trial.check("with branches", ...(await runBoth([`${newer}~3..${newer}~1`, "markdown"])), BRANCH_BUG);
}
