import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { type Edit, editTextFile } from "../../io/text-file.ts";
import { DEFAULT_FORMAT, DEFAULT_TYPES } from "../commit/subject.ts";
import type { Project } from "../project.ts";
import { newChangelog } from "./add.ts";

export interface Creation {
  name: string;
  /** Null if the file is there already. */
  edit: Edit | null;
}

const SCHEMA = "./node_modules/changelens/schema.json";

/** Makes a file, unless there is one. */
export async function createFile(
  path: string,
  name: string,
  content: string,
  dryRun: boolean | undefined,
): Promise<Creation> {
  if (existsSync(path)) return { name, edit: null };
  const edit = await editTextFile(path, (text, file) => (file.status ? text : content), { name, dryRun });
  return { name, edit: edit.file.status ? null : edit };
}

function newConfig(folder: string): string {
  const schema = existsSync(join(folder, SCHEMA)) ? `\n  "$schema": "${SCHEMA}",` : "";
  const types = DEFAULT_TYPES.map((type) => `"${type}"`).join(", ");
  return `{${schema}
  "commit": {
    "format": "${DEFAULT_FORMAT}",
    "types": [${types}],
    "bypassPatterns": []
  }
}
`;
}

/** Writes a configuration and a changelog, each only if there is none. `configPath` is that of the one in force. */
export async function init(project: Project, configPath: string | null, dryRun?: boolean): Promise<Creation[]> {
  const { cwd, root, changelog } = project;
  const path = configPath ?? join(root, "changelens.config.json");
  return [
    await createFile(path, relative(cwd, path), newConfig(root), dryRun),
    await createFile(changelog.path, changelog.name, newChangelog(changelog.name), dryRun),
  ];
}
