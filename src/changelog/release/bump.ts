import { existsSync } from "node:fs";
import { join, relative } from "node:path";
// The package's main file loads its parts in a way that cannot be bundled.
import { findNodeAtLocation, type ParseError, parseTree } from "jsonc-parser";
import valid from "semver/functions/valid.js";
import { ChangelensError } from "../../core/model/errors.ts";
import { compareVersions, parseVersion } from "../../core/versions/version.ts";
import { type Edit, planEdit, readTextFile, type TextFile } from "../../io/text-file.ts";
import type { Project } from "../project.ts";

/** A file that holds a package's version, and the keys that lead to it. */
export interface VersionFile {
  path: string;
  keys: string[][];
}

/** package.json, and the lockfiles that repeat its version. Those of pnpm and Yarn do not. */
function versionFiles({ root, folder }: Project): VersionFile[] {
  const lockfiles = [...new Set([folder, root])].flatMap((home) => {
    const key = relative(home, folder).replaceAll("\\", "/");
    const npm = [...(key ? [] : [["version"]]), ["packages", key, "version"]];
    return [
      { path: join(home, "package-lock.json"), keys: npm },
      { path: join(home, "npm-shrinkwrap.json"), keys: npm },
      { path: join(home, "bun.lock"), keys: [["workspaces", key, "version"]] },
    ];
  });
  return [
    { path: join(folder, "package.json"), keys: [["version"]] },
    ...lockfiles.filter(({ path }) => existsSync(path)),
  ];
}

function findVersions(file: TextFile, keys: string[][]): { offset: number; length: number; value: string }[] {
  const errors: ParseError[] = [];
  const tree = parseTree(file.text, errors, { allowTrailingComma: true });
  if (!tree || errors[0]) {
    const line = file.text.slice(0, errors[0]?.offset).split("\n").length;
    throw new ChangelensError("bad-json", `${file.name} is not valid JSON at line ${line}.`, {
      hint: "Mend it, or release without --bump.",
    });
  }
  return keys.flatMap((path) => {
    const node = findNodeAtLocation(tree, path);
    return node?.type === "string" ? [{ offset: node.offset, length: node.length, value: node.value }] : [];
  });
}

function checkManifest(file: TextFile, version: string): void {
  const refuse = (problem: string): ChangelensError =>
    new ChangelensError("unsafe-edit", `${file.name} cannot be bumped to ${version}: ${problem}.`, {
      hint: "Mend that, name another version, or release without --bump.",
    });
  if (!file.status) throw refuse("it does not exist");
  if (!valid(version)) throw refuse("npm takes only semver");
  const [current] = findVersions(file, [["version"]]);
  if (!current) throw refuse("it has no version");
  const [from, to] = [parseVersion(current.value), parseVersion(version)];
  if (from && to && compareVersions(from, to) > 0) throw refuse(`it is already at ${current.value}`);
}

/** Changes nothing but the characters of the version. */
export async function planBump(project: Project, version: string): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const [index, { path, keys }] of versionFiles(project).entries()) {
    const file = await readTextFile(path, { name: relative(project.cwd, path) });
    if (index === 0) checkManifest(file, version);
    let { text } = file;
    for (const { offset, length } of findVersions(file, keys).sort((a, b) => b.offset - a.offset))
      text = text.slice(0, offset) + JSON.stringify(version) + text.slice(offset + length);
    if (text !== file.text) edits.push(await planEdit(file, text));
  }
  return edits;
}
