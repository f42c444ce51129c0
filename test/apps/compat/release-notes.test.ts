import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dateFnsFormat } from "../../../src/apps/compat/release-notes/date-format.ts";
import { runCli } from "../../support/cli.ts";
import { consumer, runNode } from "../../support/consumer.ts";
import { createRepo } from "../../support/git.ts";
import { rateLimited, startGitHub } from "../../support/github.ts";
import { scratch } from "../../support/scratch.ts";
import { check, textFrom } from "../../support/seeded.ts";

const REMOTE = "https://github.com/acme/lantern";
const RANGE = "v1.0.0..v2.0.0";
const TITLES = "<%- commits.map((commit) => commit.title).join('|') %>";

const repo = createRepo([{ commit: "chore: start", tag: "v1.0.0" }], { remote: "git@github.com:acme/lantern.git" });
const fix = repo.commit("fix(oil-can): don't drip <oil>\n\nThe seal was loose.\n\nNote: mind the gap", {
  author: "Ada Wick <ada@example.com>",
  date: "2024-01-02T23:30:00-08:00",
});
repo.switch("topic", "main");
repo.commit("Make the prefix specific", { date: "2024-01-04T12:00:00Z" });
repo.switch("main");
repo.commit("docs #12 Explain the wick", { date: "2024-01-05T12:00:00Z" });
repo.merge("topic");
const feature = repo.commit("feat!: add a shade", { tag: ["v2.0.0"], date: "2024-01-06T12:00:00Z" });
repo.switch("next", "main");
repo.commit("perf: burn slower", { date: "2024-01-07T12:00:00Z" });
repo.switch("main");

/** Runs it in a folder of these files, beside the repository. */
async function notes(args, files = {}, env = {}) {
  const cwd = scratch({ "titles.ejs": TITLES, ...files });
  return { cwd, ...(await runCli(["as", "release-notes", "-p", repo.path, ...args], { cwd, env })) };
}

async function printed(...given) {
  const { status, stdout, stderr } = await notes(...given);
  expect(status, stderr).toBe(0);
  return stdout.slice(0, -1);
}

const commitsOf = async (args, files) =>
  JSON.parse(await printed([...args, "all.ejs"], { "all.ejs": "<%- JSON.stringify(commits) %>", ...files }));

describe("the built-in templates", () => {
  test.each(["release-notes", "release-notes-cli", "rn"])("%s groups by type for an app store", async (name) => {
    expect(await runCli(["as", name, RANGE], { cwd: repo.path })).toEqual({
      status: 0,
      stdout: "Features\n add a shade\n\ndocs\n #12 Explain the wick\n\nFixes\n don't drip <oil>\n\n\n",
      stderr: 'warning: Left out 1 commit without a type such as "feat:" or "fix:".\n',
    });
  });

  test("appstore takes the type that a title pattern captured", async () => {
    const args = ["-t", "^(docs) #\\d+ (.*)", "-m", "type", "-m", "title", RANGE, "appstore"];
    expect(await printed(args)).toContain("docs\n Explain the wick\n");
  });

  test.each(["markdown", "markdown.ejs", "node_modules/release-notes-cli/templates/markdown.ejs"])(
    "%s",
    async (name) => {
      expect(await printed([`v1.0.0..${fix}`, name], { markdown: "not a template" })).toBe(
        [
          "",
          "* __fix(oil-can): don&#39;t drip &lt;oil&gt;__",
          "",
          "    [Ada Wick](mailto:ada@example.com) - Tue, 2 Jan 2024 23:30:00 -0800",
          "    ",
          "    ",
          "    The seal was loose.",
          "    ",
          "    Note: mind the gap",
          "",
          "",
        ].join("\n"),
      );
    },
  );

  test("html", async () => {
    const page = await printed([RANGE, "html"]);
    expect(page).toContain('<span class="author">Ada Wick</span> committed on <span class="date">Tue, 2 Jan 2024');
    expect(page).toContain("<h2>fix(oil-can): don&#39;t drip &lt;oil&gt;</h2><pre>\nThe seal was loose.");
  });

  test("html-bootstrap gives the same dates in any time zone", async () => {
    const page = await printed([RANGE, "html-bootstrap"], {}, { TZ: "Pacific/Honolulu" });
    expect(page).toContain("2024-01-03T07:30:00&nbsp;</span>03-Jan-2024 07:30</td><td>Ada Wick</td>");
    expect(page.match(/<tr><td/g)).toHaveLength(4);
  });
});

describe("the changelog template", () => {
  const line = (text, hash, credit) => `- ${text} ([${hash.slice(0, 10)}](${REMOTE}/commit/${hash}) by ${credit})\n`;
  const routes = { "/commits/": () => ({ body: { author: { login: "ada" }, committer: { login: "lamplighter" } } }) };

  test("names committers with GITHUB_AUTH, asking once for each address", async () => {
    const github = await startGitHub({ "acme/lantern": { routes, readers: ["secret"] } });
    const text = await printed(
      [RANGE, "changelog"],
      {},
      { ...github.env, GITHUB_AUTH: "secret", GITHUB_TOKEN: "other" },
    );
    const credit = "[@lamplighter](https://github.com/lamplighter)";
    expect(text).toContain(`### Features\n${line("add a shade", feature, credit)}\n### docs\n`);
    expect(text).toContain(`### Fixes\n${line("don&#39;t drip &lt;oil&gt;", fix, credit)}`);
    expect(github.paths()).toEqual([`/repos/acme/lantern/commits/${fix}`]);
  });

  test("searches for the address of a commit that GitHub lacks", async () => {
    const search = ({ url }) => ({
      body: { items: url.searchParams.get("q") === "author@example.com in:email" ? [{ login: "found" }] : [] },
    });
    const github = await startGitHub({}, { routes: { "/search/users": search } });
    expect(await printed([RANGE, "changelog"], {}, { ...github.env, GITHUB_AUTH: "secret" })).toContain("by [@found](");
  });

  test.each([
    ["without a token", {}, "Set GITHUB_AUTH", 0],
    ["when GitHub refuses", { GITHUB_AUTH: "secret" }, "rate limit", 1],
  ])("prints addresses %s", async (_, env, reason, requests) => {
    const github = await startGitHub({ "acme/lantern": { routes: { "/commits/": () => rateLimited() } } });
    const { status, stdout, stderr } = await notes([RANGE, "changelog"], {}, { ...github.env, ...env });
    expect([status, github.requests.length]).toEqual([0, requests]);
    expect(stdout).toContain(line("add a shade", feature, "author@example.com"));
    expect(stderr).toContain(reason);
  });

  test("credits the author of what GitHub itself committed", async () => {
    const squashed = createRepo();
    squashed.git("config", "user.email", "noreply@github.com");
    const hash = squashed.commit("fix: trim", { author: "Ada <7+ada@users.noreply.github.com>" });
    const { stdout, stderr } = await runCli(["as", "release-notes", "HEAD", "changelog"], { cwd: squashed.path });
    expect([stdout, stderr]).toEqual([
      `### Fixes\n- trim (${hash.slice(0, 10)} by [@ada](https://github.com/ada))\n\n\n`,
      "",
    ]);
  });
});

describe("a template file", () => {
  test("has every field of each commit", async () => {
    const commits = await commitsOf([RANGE]);
    expect(commits[0]).toMatchObject({ tag: "v2.0.0", messageLines: [""] });
    expect(commits.at(-1)).toEqual({
      sha1: fix,
      authorName: "Ada Wick",
      authorEmail: "ada@example.com",
      authorDate: "Tue, 2 Jan 2024 23:30:00 -0800",
      committerName: "Test Author",
      committerEmail: "author@example.com",
      committerDate: "Tue, 2 Jan 2024 23:30:00 -0800",
      title: "fix(oil-can): don't drip <oil>",
      type: "fix(oil-can): don't drip <oil>",
      messageLines: ["", "The seal was loose.", "", "Note: mind the gap"],
    });
  });

  test("has range and dateFnsFormat, and can include another", async () => {
    const files = {
      "parts/main.ejs": "\ufeff<%= range %> <%- include('day') %>",
      "parts/day.ejs": "<%= dateFnsFormat(new Date(commits[0].authorDate), 'dd.MM.yyyy') %>",
    };
    expect(await printed([RANGE, "parts/main.ejs"], files)).toBe(`${RANGE} 06.01.2024`);
  });

  test("gets the lines of a message that was written with CRLF", async () => {
    const { path } = createRepo(["fix: trim\r\n\r\nOne line\r\nAnother\r\n"]);
    const [{ title, messageLines }] = await commitsOf(["-p", path, "HEAD"]);
    expect([title, messageLines]).toEqual(["fix: trim", ["", "One line", "Another"]]);
  });

  test("gets no escape sequences from a commit", async () => {
    const { path } = createRepo(["fix: \x1b[2Jclear\n\n\x1b]0;title\x07"]);
    const [{ title, messageLines }] = await commitsOf(["-p", path, "HEAD"]);
    expect([title, messageLines]).toEqual(["fix: [2Jclear", ["", "]0;title"]]);
  });
});

describe("dateFnsFormat", () => {
  const date = "Tue, 2 Jan 2024 15:04:05 +0000";
  test.each([
    ["EEEE, do MMMM yyyy 'at' h:mm a", "Tuesday, 2nd January 2024 at 3:04 PM"],
    ["dddd, Do MMMM YYYY [at] h:mm a", "Tuesday, 2nd January 2024 at 3:04 pm"],
    [["DD-MMM-YYYY HH:mm"], "02-Jan-2024 15:04"],
    ["MMM 'YY [Day's] DDDD", "Jan '24 Day's 002"],
    [undefined, "2024-01-02T15:04:05.000+00:00"],
  ])("%j", (pattern, expected) => expect(dateFnsFormat(date, pattern)).toBe(expected));

  test("keeps any text in the brackets of an old pattern", () => {
    const literal = textFrom(["'", "a", "YY", " ", "-", "é", "\n", "$&"], 8);
    check(fc.property(literal, (text) => dateFnsFormat(date, `YYYY[:${text}]DD`) === `2024:${text}02`));
  });
});

describe("the options", () => {
  const pattern = "^([A-Z]+) #(\\d+) (.*)$";
  const parsed = { type: "docs", issue: "12", title: "Explain the wick" };

  test.each([
    [["-t", pattern, "-i", "-m", "type", "-m", "issue", "-m", "title"]],
    [[`--title=${pattern}`, "--ignore-case=true", "--meaning", "type", "-m=issue", "--meaning=title"]],
    [["-f", "long.json", "-m", "overruled"]],
    [["--file", "short.json", "--ignoreCase"]],
  ])("take a title apart with %j", async (args) => {
    const meaning = Object.keys(parsed);
    const files = {
      "long.json": { title: pattern, "ignore-case": true, meaning },
      "short.json": { t: pattern, m: meaning },
    };
    const [unmatched, matched] = await commitsOf([...args, RANGE], files);
    expect(matched).toMatchObject(parsed);
    expect([unmatched.title, unmatched.type]).toEqual(["feat!: add a shade", undefined]);
  });

  test.each([
    [["-mg", RANGE], "Merge branch 'topic'"],
    [["--mg", RANGE], "Merge branch 'topic'"],
    [["--merge-commits", RANGE], "Merge branch 'topic'"],
    [["--no-merge-commits", "v2.0.0^!"], "feat!: add a shade"],
    [["-mg", "-o", "first-parent", "--gitlog-option", "max-count=2", RANGE], "feat!: add a shade|Merge branch 'topic'"],
    [["-o", "author=Ada", "-o", "oneline", RANGE], "fix(oil-can): don't drip <oil>"],
    [["-b", "next", "v2.0.0.."], "perf: burn slower"],
    [["--branch", "ne*", "v2.0.0..HEAD"], "perf: burn slower"],
    [["-b", "master", "v1.0.0"], "chore: start"],
  ])("choose commits with %j", async (args, titles) => expect(await printed([...args, "titles.ejs"])).toBe(titles));

  test.skipIf(process.platform !== "linux").each(["-c", "--copy"])("%s fills the clipboard", async (flag) => {
    const folder = scratch({ "wl-copy": '#!/bin/sh\ncat > "$0.txt"\n' });
    chmodSync(join(folder, "wl-copy"), 0o755);
    const env = { PATH: folder + delimiter + process.env.PATH, WAYLAND_DISPLAY: "test" };
    expect(await printed([flag, "v1.0.0", "titles.ejs"], {}, env)).toBe("chore: start");
    expect(readFileSync(join(folder, "wl-copy.txt"), "utf8")).toBe("chore: start");
  });

  test.each([
    [["--fancy", RANGE], 2, "unknown option '--fancy'"],
    [[], 2, "missing required argument 'range'"],
    [[RANGE, "fancy"], 1, "Unable to locate template file fancy"],
    [["v1.0.0..v9.0.0"], 1, 'There is no tag, branch or commit "v9.0.0"'],
    [["v2.0.0..v1.0.0"], 1, "No commits in the specified range"],
    [["--", "--all"], 1, 'There is no tag, branch or commit "--all"'],
    [["-t", "(", RANGE], 2, "The title is not a regular expression"],
    [["-o", "stat", RANGE], 2, "-o stat changes what git log prints"],
    [["-o", "unified=1", "-o", "graph", RANGE], 2, "changes what git log prints"],
    [["-f", "typo.json", RANGE], 1, 'typo.json has an unknown key "titel"'],
    [["-f", "titles.ejs", RANGE], 1, "titles.ejs is not valid JSON"],
    [["-s", "gone.js", RANGE], 1, "gone.js cannot be read"],
  ])("refuse %j", async (args, status, message) => {
    expect(await notes(args, { "typo.json": { titel: "x" } })).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("a script", () => {
  const body = `(data, callback) => {
    data.debug("Got %d", data.commits.length);
    setTimeout(() => callback({ extra: word + data.dateFnsFormat(data.commits[0].authorDate, "yyyy") }));
  }`;
  const files = {
    "package.json": { type: "module" },
    "extra.ejs": "<%= extra %> <%= range %> <%= commits.length %>",
    "tools/word.json": '"lit in "',
    "tools/common.js": `const word = require("./word.json"); module.exports = ${body}`,
    "tools/modern.js": `const word = "lit in "; export default ${body}`,
    "tools/throws.js": "module.exports = async () => { throw new Error('no oil') }",
    "tools/silent.js": "module.exports = () => {}",
    "tools/empty.js": "module.exports = (data, callback) => callback()",
  };

  test.each([
    ["-s", "tools/common.js"],
    ["--script", "tools/modern.js"],
  ])("adds to the data: %s %s", async (...args) => {
    expect(await notes([...args, RANGE, "extra.ejs"], files)).toMatchObject({
      stdout: `lit in 2024 ${RANGE} 4\n`,
      stderr: "",
    });
  });

  test("logs what DEBUG asks for", async () => {
    const run = async (DEBUG) => (await notes(["-s", "tools/common.js", RANGE, "extra.ejs"], files, { DEBUG })).stderr;
    const [some, all] = await Promise.all([
      run("release-notes:cli,release-notes:externalscript"),
      run("release-notes:*"),
    ]);
    expect(some).toMatch(/release-notes:cli Reading v1.0.0..v2.0.0.*release-notes:externalscript Got 4/s);
    expect([some.includes("release-notes:git"), all.includes("release-notes:git")]).toEqual([false, true]);
  });

  test.each([
    ["throws.js", "The script tools/throws.js failed: no oil"],
    ["silent.js", "never called back"],
    ["empty.js", "The template extra.ejs failed at line 1: extra is not defined"],
  ])("saves the data beside %s, which fails", async (name, message) => {
    const { cwd, status, stderr } = await notes(["-s", `tools/${name}`, RANGE, "extra.ejs"], files);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    const saved = JSON.parse(readFileSync(join(cwd, "tools/release-notes-data.json"), "utf8"));
    expect([saved.range, saved.commits.length]).toEqual([RANGE, 4]);
  });
});

describe("changelens/release-notes", () => {
  const cwd = consumer({ "notes.ejs": `<%= foo %> ${TITLES}` });
  const options = `{ path: ${JSON.stringify(repo.path)}, branch: "master", mg: true, script: (data, callback) => callback({ foo: "bar" }) }`;

  test.each([
    ["commonjs", 'const releaseNotes = require("changelens/release-notes")'],
    ["commonjs", 'const { releaseNotes } = require("changelens/release-notes")'],
    ["module", 'import releaseNotes from "changelens/release-notes"'],
  ])("gives the notes, and prints nothing, in %s: %s", async (type, load) => {
    const code = `${load}; releaseNotes(${options}, "${RANGE}", "notes.ejs").then((text) => console.log(JSON.stringify(text)))`;
    expect(await runNode(cwd, `--input-type=${type}`, "-e", code)).toBe("bar Merge branch 'topic'");
  });

  test("rejects with a code", async () => {
    const code = `require("changelens/release-notes")({ paht: "." }, "HEAD").catch(({ code }) => console.log(JSON.stringify(code)))`;
    expect(await runNode(cwd, "--input-type=commonjs", "-e", code)).toBe("bad-config");
  });
});
