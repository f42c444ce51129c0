import type { Context } from "../../../io/context.ts";
import type { Examined } from "../../examine.ts";
import type { Lockfile } from "../../lockfiles.ts";
import type { Move } from "../../moves.ts";
import type { Project } from "../../project.ts";
import { findMentions, type Search } from "./index.ts";
import { javaScriptSubject, pythonSubject } from "./subjects.ts";

/** A file gets the package from the nearest workspace that asks for it, and that one may not be upgrading. */
export function coverage({ ecosystem, name, declarations }: Move, lockfiles: readonly Lockfile[]): Search["covers"] {
  const aliases = new Set(declarations.length > 0 ? declarations.map(({ alias }) => alias) : [name]);
  const upgrading = new Set(declarations.map(({ workspace }) => workspace));
  const asking = (lockfiles.find((lockfile) => lockfile.ecosystem === ecosystem)?.dependencies ?? [])
    .flatMap(({ declared }) => (declared && aliases.has(declared.alias) ? declared.workspace : []))
    .sort((a, b) => b.length - a.length);
  return (path) => {
    const nearest = asking.find((folder) => folder === "" || path.startsWith(`${folder}/`));
    return nearest === undefined || upgrading.has(nearest);
  };
}

/** Fills in where the project's JavaScript and Python mention what the upgrades break or deprecate. */
export async function addMentions(
  examined: readonly Examined[],
  lockfiles: readonly Lockfile[],
  project: Project,
  context: Context,
): Promise<void> {
  const searchable = examined.filter(
    ({ move, upgrade }) => upgrade.report && !upgrade.problem && move.ecosystem.language,
  );
  const searches = searchable.map(({ move, upgrade: { name, report } }): Search => {
    const aliases = move.declarations.length > 0 ? move.declarations.map(({ alias }) => alias) : [name];
    const subject = move.ecosystem.language === "javascript" ? javaScriptSubject(name, aliases) : pythonSubject(name);
    return { subject, changes: report?.changes ?? [], covers: coverage(move, lockfiles) };
  });
  const findings = await findMentions(searches, project, context);
  for (const [index, { upgrade }] of searchable.entries()) Object.assign(upgrade, findings[index]);
}
