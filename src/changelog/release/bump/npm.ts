import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { findNodeAtLocation, type ParseError, parseTree } from "jsonc-parser";
import valid from "semver/functions/valid.js";
import { ChangelensError } from "../../../core/model/errors.ts";
import { type Edit, planEdit, readTextFile, type TextFile } from "../../../io/text-file.ts";
import type { Project } from "../../project.ts";
import { cannotBump, type VersionedManifest } from "./manifest.ts";

const OWN_KEYS = [["version"]];

/** The lockfiles that repeat the version, each with the keys that lead to it. Those of pnpm and Yarn do not. */
function lockfilesOf({ root, folder }: Project): { path: string; keys: string[][] }[] {
  const lockfiles = [...new Set([folder, root])].flatMap((home) => {
    const key = relative(home, folder).replaceAll("\\", "/");
    const npm = [...(key ? [] : OWN_KEYS), ["packages", key, "version"]];
    return [
      { path: join(home, "package-lock.json"), keys: npm },
      { path: join(home, "npm-shrinkwrap.json"), keys: npm },
      { path: join(home, "bun.lock"), keys: [["workspaces", key, "version"]] },
    ];
  });
  return lockfiles.filter(({ path }) => existsSync(path));
}

function findVersions(file: TextFile, keys: string[][]): { offset: number; length: number; value: string }[] {
  const errors: ParseError[] = [];
  const tree = parseTree(file.text, errors, { allowTrailingComma: true });
  if (!tree || errors[0]) {
    const line = file.text.slice(0, errors[0]?.offset).split("\n").length;
    throw new ChangelensError("bad-json", `${file.name} is not valid JSON at line ${line}.`, {
      hint: "Fix it, or release without --bump.",
    });
  }
  return keys.flatMap((path) => {
    const node = findNodeAtLocation(tree, path);
    return node?.type === "string" ? [{ offset: node.offset, length: node.length, value: node.value }] : [];
  });
}

function withVersion(file: TextFile, keys: string[][], version: string): Promise<Edit> {
  let { text } = file;
  for (const { offset, length } of findVersions(file, keys).sort((a, b) => b.offset - a.offset))
    text = text.slice(0, offset) + JSON.stringify(version) + text.slice(offset + length);
  return planEdit(file, text);
}

export function npmManifest(file: TextFile, project: Project): VersionedManifest {
  return {
    file,
    current: findVersions(file, OWN_KEYS)[0]?.value,
    async plan(version) {
      if (!valid(version)) throw cannotBump(file, version, "npm takes only semver");
      const edits = [await withVersion(file, OWN_KEYS, version)];
      for (const { path, keys } of lockfilesOf(project))
        edits.push(await withVersion(await readTextFile(path, { name: relative(project.cwd, path) }), keys, version));
      return edits;
    },
  };
}
