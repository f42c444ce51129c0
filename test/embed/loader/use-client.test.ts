import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

function entryFor(...flags) {
  const args = [...flags, "--input-type=module", "--eval", 'console.log(import.meta.resolve("changelens/react"))'];
  return readFileSync(
    new URL(execFileSync(process.execPath, args, { cwd: import.meta.dirname, encoding: "utf8" }).trim()),
    "utf8",
  );
}

test("only server components get the directive, of which other bundlers warn", () => {
  expect(entryFor()).not.toContain("use client");
  expect(entryFor("--conditions=react-server")).toBe(`"use client";\n${entryFor()}`);
});
