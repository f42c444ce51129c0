import { typesOf } from "../../../changelog/commit/subject.ts";
import { byVersion } from "../../../changelog/document/document.ts";
import { findMonorepo, locateProject, readProjectChangelog } from "../../../changelog/project.ts";
import type { LoadedConfig } from "../../../io/config/index.ts";
import type { Lookup } from "./candidates.ts";

/** The words that depend on the project in the working folder. */
export async function listFor(loaded: LoadedConfig, ...[list, chosen]: Parameters<Lookup>): ReturnType<Lookup> {
  const cwd = process.cwd();
  if (list === "commit-types") return typesOf(loaded.config.commit ?? {});
  if (list === "packages") return (await findMonorepo(cwd, loaded)).packages.map(({ name }) => name);
  const document = await readProjectChangelog(await locateProject(loaded, { cwd, package: chosen }));
  return byVersion(document).map(({ title }) => title.version.text);
}
