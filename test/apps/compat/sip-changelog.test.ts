import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "../../support/cli.ts";
import { createRepo } from "../../support/git.ts";

const FOLDER = "docs/_docs/05-changelogs";
const STORIES = ["--story-match", "MYX-(\\d+)"];
const TAGS = ["--group-by-tag", "dt-release_2_0-(.*)"];
const [FIRST, SECOND] = ["dt-release_2_0-INT-1", "dt-release_2_0-QA-2"];

function createProject(files) {
  return createRepo(
    [
      "MYX-1 before the release",
      { commit: "fix MYX-4", tag: "st-release_2_0" },
      { commit: "feat MYX-11 light", tag: FIRST },
      "fix myx-10 <smoke> [again]",
      { commit: "Tidy up", tag: "v1.0.0" },
      "fix: !MYX-9! wire the build",
      { commit: "chore MYX-9 trim", date: "2024-01-07T23:30:00-08:00" },
      { commit: "fix MYX-10 soot", tag: SECOND, date: "2024-01-09T12:00:00Z" },
      {
        commit: "Add a handle\n\nFor MYX-12 and MYX-13, with a description that goes on and on",
        date: "2024-01-10T12:00:00Z",
      },
    ],
    { files, remote: "git@git.example.com:acme/lantern.git" },
  );
}

const run = ({ path }, ...args) => runCli(["as", "sip-changelog", ...args], { cwd: path });
const read = ({ path }, name) => readFileSync(join(path, FOLDER, name), "utf8");

const plain = createProject();
const printed = async (...args) => (await run(plain, ...args)).stdout;
const outline = async (...args) => (await printed("--text", "--omit-excerpt", ...args)).trim().replace(/\s+/g, " ");

describe("what is printed", () => {
  test.each([STORIES[1], "MYX"])("is by tag and then ticket, for %s", async (pattern) => {
    expect(await printed("--text", "--story-match", pattern, ...TAGS)).toBe(
      [
        "\tMYX-12",
        "\t\tAdd a handle|For MYX-12 and MYX-13, with a description th...",
        SECOND,
        "\tMYX-9",
        "\t\tchore MYX-9 trim",
        "\t\tfix: !MYX-9! wire the build",
        "\tMYX-10",
        "\t\tfix MYX-10 soot",
        "\t\tfix myx-10 <smoke> [again]",
        FIRST,
        "\tMYX-1",
        "\t\tMYX-1 before the release",
        "\tMYX-4",
        "\t\tfix MYX-4",
        "\tMYX-11",
        "\t\tfeat MYX-11 light",
        "",
      ].join("\n"),
    );
    expect(existsSync(join(plain.path, FOLDER))).toBe(false);
  });

  test.each([
    [["--no-story-sort-numeric"], "MYX-1 MYX-10 MYX-11 MYX-12 MYX-4 MYX-9"],
    [["--story-sort-numeric", "--start", SECOND, "--story-match-regex-flag", "g"], "MYX-10 MYX-12 MYX-13"],
    [["--start", "INT-\\d"], "MYX-9 MYX-10 MYX-11 MYX-12"],
    [["--start", FIRST, "--exclude-start"], "MYX-9 MYX-10 MYX-12"],
    [["--start", SECOND, "--story-match", "handle"], "MYX-10 MYX-12 HANDLE"],
    [["--start", FIRST, "--group-by-tag", "qa-\\d", "^v1.*"], "MYX-12 QA-2 MYX-9 MYX-10 v1.0.0 MYX-10 MYX-11"],
    [["--start", FIRST, "--group-by-tag", "qa-\\d", "--group-by-tag-regex-flag", "u"], "MYX-9 MYX-10 MYX-11 MYX-12"],
  ])("follows %j", async (args, expected) => expect(await outline(...STORIES, ...args)).toBe(expected));

  test("can be JSON, Markdown or HTML", async () => {
    const [json, markdown, html] = await Promise.all(
      ["--json", "--markdown", "--html"].map((flag) => printed(flag, ...STORIES, ...TAGS)),
    );
    expect(JSON.parse(json)[1]).toMatchObject({
      names: [SECOND],
      stories: [
        {
          name: "MYX-9",
          commits: [{ author: { date: "2024-01-08T07:30:00.000Z" }, message: ["chore MYX-9 trim"] }, {}],
        },
        {},
      ],
    });
    expect(markdown).toContain(`* ${SECOND}\n\t* MYX-9\n\t\t* <code>chore MYX-9 trim</code>\n`);
    expect(html).toContain("<pre>fix myx-10 &lt;smoke&gt; [again]</pre>");
  });

  test("gives a commit to the first deployment that holds it, whatever its date", async () => {
    const repo = createRepo(["Start"]);
    repo.switch("topic", "main");
    repo.commit("MYX-1 early, but merged late");
    repo.switch("main");
    repo.commit("MYX-2", { tag: ["dt-b-1", "dt-a-1"] });
    repo.merge("topic");
    repo.tag("dt-a-2");
    const { stdout } = await run(repo, "--text", "--omit-excerpt", ...STORIES, "--group-by-tag", "dt-.*");
    expect(stdout).toBe("dt-a-2\n\tMYX-1\ndt-a-1,dt-b-1\n\tMYX-2\n");
  });

  test.each([
    [["--fancy"], 2, "unknown option '--fancy'"],
    [["--story-match", "("], 2, "--story-match is not a regular expression"],
    [["--start", "nowhere"], 1, 'There is no tag, branch or commit "nowhere"'],
    [["--git-options", "log"], 2, "--git-options is not supported"],
    [["--text", "--story-match", "ZZZ"], 0, "No commit names a ticket"],
  ])("is nothing for %j", async (args, status, message) => {
    expect(await run(plain, ...args)).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe("the files", () => {
  const url = "https://wiki.example.com/tickets";
  test.each([
    { sip: { name: "Release 2.0", gitname: "release_2_0", confluence: { url } } },
    { "sip.name": "Release 2.0", "sip.confluence.url": `${url}/` },
  ])("are by deployment, ticket and day, with %j", async (manifest) => {
    const repo = createProject({ "package.json": manifest });
    const { stdout, stderr } = await run(repo, ...STORIES);
    expect([stdout.includes(`${SECOND}\n\tMYX-9\n`), stderr]).toEqual([true, `Wrote 9 files in ${FOLDER}.\n`]);
    const stems = ["INT-1", "NONE-20240110120000", "QA-2"].map((ending) => `cl-release_2_0-${ending}`);
    expect(readdirSync(join(repo.path, FOLDER)).sort()).toEqual(
      stems.flatMap((stem) => ["json", "md", "txt"].map((kind) => `${stem}.${kind}`)),
    );

    expect(Object.keys(JSON.parse(read(repo, `${stems[0]}.json`)))).toEqual(["MYX-4", "MYX-11"]);
    expect(JSON.parse(read(repo, `${stems[2]}.json`))).toEqual({
      "MYX-9": { "2024-01-07": ["chore MYX-9 trim"] },
      "MYX-10": { "2024-01-09": ["fix MYX-10 soot"], "2024-01-04": ["fix myx-10 <smoke> [again]"] },
    });
    expect(read(repo, `${stems[2]}.txt`)).toBe(
      "MYX-9\n\t2024-01-07\n\t\tchore MYX-9 trim\nMYX-10\n\t2024-01-09\n\t\tfix MYX-10 soot\n\t2024-01-04\n\t\tfix myx-10 <smoke> [again]\n",
    );
    const page = (ref) => `https://git.example.com/acme/lantern/commit/${repo.git("rev-parse", ref)}`;
    const markdown = read(repo, `${stems[2]}.md`);
    expect(markdown).toContain(
      `# Release 2.0: ${SECOND}\n\n- [MYX-9](${url}/MYX-9)\n\t- 2024-01-07\n\t\t- [chore MYX-9 trim](${page("HEAD~2")})\n`,
    );
    expect(markdown).toContain(`- [fix myx-10 \\<smoke> \\[again\\]](${page("HEAD~5")})\n`);
    expect((await run(repo, ...STORIES)).stderr).toContain("Wrote 0 files");
  });

  test("stay in their folder, at the top of the repository, whatever the tag", async () => {
    const repo = createRepo([{ commit: "MYX-1", tag: "deploy/live/1", files: { "lib/lamp.txt": "" } }]);
    await run({ path: join(repo.path, "lib") }, ...STORIES, "--group-by-tag", "deploy");
    expect(read(repo, "cl-deploy%2Flive%2F1.md")).toBe("# deploy/live/1\n\n- MYX-1\n\t- 2024-01-01\n\t\t- MYX-1\n");
  });
});
