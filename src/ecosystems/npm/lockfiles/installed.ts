import { realpath } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import * as v from "valibot";
import { readOptionalPackageJson } from "../../../io/config/files.ts";
import { liesIn, type ProjectFiles } from "../../../io/project-files.ts";
import { type Dependency, type Locked, unpublished } from "../../lockfile.ts";
import { LOCAL, lockedFrom, readWorkspaces, withPeers } from "./package-json.ts";

const names = v.fallback(v.record(v.string(), v.string()), {});
const manifest = v.object({ name: v.string(), version: v.string(), dependencies: names, optionalDependencies: names });

const NAME = /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/;

/** The real folder of the copy that code in `from` would load. */
export async function locateInstalled(alias: string, from: string): Promise<string | undefined> {
  if (!NAME.test(alias)) return undefined;
  for (let folder = from; ; folder = dirname(folder)) {
    const path = await realpath(join(folder, "node_modules", alias)).catch(() => undefined);
    if (path || dirname(folder) === folder) return path;
  }
}

/** What is in node_modules, for a project without a lockfile that we can read. Node also looks above the project. */
export async function readInstalled(root: string, files: ProjectFiles, isConfined = false): Promise<Locked> {
  const copies = new Map<string, Dependency | null>();
  async function visit(alias: string, from: string): Promise<Dependency | null | undefined> {
    const path = await locateInstalled(alias, from);
    if (!path || copies.has(path)) return path ? copies.get(path) : undefined;
    if (isConfined && !(await liesIn(root, path))) return undefined;
    // A link that leads out of node_modules is a workspace.
    if (!path.split(sep).includes("node_modules")) return null;
    const { success, output } = v.safeParse(manifest, await readOptionalPackageJson(path));
    if (!success) return undefined;
    copies.set(path, { name: output.name, version: output.version });
    for (const inner of Object.keys({ ...output.dependencies, ...output.optionalDependencies }))
      await visit(inner, path);
    return copies.get(path);
  }

  const workspaces = await readWorkspaces(files);
  const direct = new Map<string, Dependency | null | undefined>();
  for (const workspace of workspaces) {
    const { folder } = workspace;
    for (const [alias, range] of withPeers(workspace)) {
      const found = LOCAL.test(range) ? null : await visit(alias, join(root, folder));
      if (found && /^(?!npm:|catalog:).*[:/]/.test(range)) Object.assign(found, unpublished(found.name, range));
      direct.set(`${folder} ${alias}`, found);
    }
  }
  return lockedFrom(workspaces, ({ workspace, alias }) => direct.get(`${workspace} ${alias}`), [...copies.values()]);
}
