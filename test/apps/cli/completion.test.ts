import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";
import { describe, expect, test } from "vitest";
import { candidatesFor } from "../../../src/apps/cli/completion/candidates.ts";
import { createProgram } from "../../../src/apps/cli/program.ts";
import { tools } from "../../../src/apps/compat/index.ts";
import { project, RELEASED, writeScript } from "../../support/changelog.ts";
import { CLI } from "../../support/cli.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { scratch } from "../../support/scratch.ts";

test("every command and every option is offered", async () => {
  const program = await createProgram();
  const offered = async (...words) => (await candidatesFor(program, words, async () => [])).map(({ word }) => word);
  expect(await offered("")).toEqual([...program.commands.map((command) => command.name()), "help"]);
  for (const command of program.commands) {
    const flags = command.options.filter(({ hidden }) => !hidden).map(({ long, short }) => long ?? short);
    expect(await offered(command.name(), "-")).toEqual([...flags, "--help"]);
  }
});

test.each([...tools.keys()])("the options of `as %s` are offered", async (tool) => {
  const offered = await candidatesFor(await createProgram(), ["as", tool, "--"], async () => []);
  expect(offered.map(({ word }) => word)).toContain("--version");
});

test.each(["zsh", "fish"])("the script for %s asks the command", async (shell) => {
  expect(await project().ok("completion", shell)).toContain(`changelens completion ${shell} --complete --`);
});

describe.skipIf(process.platform === "win32")("in bash", () => {
  const bin = scratch();
  writeScript(bin, "changelens", `exec "${process.execPath}" "${CLI}" "$@"`);
  const cwd = scratch({
    "CHANGELOG.md": RELEASED,
    "package.json": { workspaces: ["libs/*"], changelens: { commit: { types: ["new", "mend"] } } },
    "libs/a/package.json": { name: "ui" },
    "libs/b/package.json": { name: "$(touch x)" },
    "fchange.json": { types: ["feat"], folders: ["libs"] },
  });

  function complete(line, setUp = 'compopt() { echo "<files>"; }') {
    const [name] = line.split(" ");
    const script = `eval "$(changelens ${name === "changelens" ? "" : `as ${name}`} completion bash)"
      ${setUp}
      COMP_LINE=$1 COMP_POINT=\${#1}; _${name}_complete; echo "\${COMPREPLY[*]}"`;
    const env = isolatedEnv({ PATH: bin + delimiter + process.env.PATH });
    return execFileSync("bash", ["-c", script, "bash", line], { cwd, env, encoding: "utf8" }).trim();
  }

  test.each([
    ["changelens rel", "release"],
    ["changelens add --breaking de", "deprecated"],
    ["changelens add fixed ", ""],
    ["changelens release --dr", "--dry-run"],
    ["changelens release m", "minor major"],
    ["changelens compare x --format=j", "json"],
    ["changelens compare x --only breaking,se", "breaking,security"],
    ["changelens check ", "<files>"],
    ["changelens commit ", "new mend"],
    ["changelens notes ", "1.2.0"],
    ["changelens add -p ", String.raw`ui \$\(touch\ x\)`],
    ["changelens as frel", "frelease"],
    ["changelens as fcommit f", "feat"],
    ["fchange se", "security"],
    ["fcommit feat x --pkg u", "ui"],
    ["frelease --pkg ui ch", "changelog changelog-version"],
  ])("%s", (line, expected) => expect(complete(line)).toBe(expected));

  test("without compopt, as on macOS, files are still offered", () => {
    expect(complete("changelens check CH", "enable -n compopt 2>/dev/null")).toBe("CHANGELOG.md");
  });
});
