import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { runCli } from "./cli.ts";
import { scratch, writeFiles } from "./scratch.ts";

export const REPOSITORY = "https://forge.example/acme/lantern";

export const RELEASED = `# Changelog

## [Unreleased]

## [1.2.0] - 2024-03-09

### Added

- A dimmer

[Unreleased]: ${REPOSITORY}/compare/v1.2.0...HEAD
[1.2.0]: ${REPOSITORY}/compare/v1.1.0...v1.2.0
`;

export const PENDING = RELEASED.replace("## [1.2.0]", "### Fixed\n\n- No flicker\n\n## [1.2.0]");

/** Runs commands in one folder. `ok` must succeed, and gives what was printed. */
export function at(cwd, env = {}) {
  const run = (...args) => runCli(args, { cwd, env });
  return {
    path: cwd,
    run,
    async ok(...args) {
      const { status, stdout, stderr } = await run(...args);
      expect(status, stderr).toBe(0);
      return stdout;
    },
    read: (name = "CHANGELOG.md") => readFileSync(join(cwd, name), "utf8"),
  };
}

export const project = (files, env) => at(scratch(files), env);

/** A command for $EDITOR that types `text` at the top of the file. */
export function editorTyping(text) {
  const script = `const fs = require("node:fs"), path = process.argv[2];
fs.writeFileSync(path, ${JSON.stringify(text)} + fs.readFileSync(path, "utf8"));`;
  return `"${process.execPath}" "${join(scratch({ "editor.cjs": script }), "editor.cjs")}"`;
}

export function writeScript(folder, name, body) {
  writeFiles(folder, { [name]: `#!/bin/sh\n${body}\n` });
  chmodSync(join(folder, name), 0o755);
}
