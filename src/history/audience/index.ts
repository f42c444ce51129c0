import { MAINTENANCE } from "../../core/classify/category-headings.ts";
import type { Change } from "../../core/model/report.ts";
import type { Git } from "../../io/git.ts";
import type { Work } from "../work.ts";
import type { Audience } from "./paths.ts";
import { readAudiences } from "./read.ts";

/** A diff for each commit of a long history would take longer than all the rest, so older entries get one only if needed. */
const NEWEST = 300;

/** What its authors call breaking, and a security fix, stay so whatever they touch. */
const mayMove = ({ category, heading, breaking }: Change): boolean =>
  breaking?.kind !== "marked" && category !== "security" && heading !== MAINTENANCE;

const isProminent = ({ category }: Change): boolean => category === "breaking" || category === "features";

function movedTo(audience: Audience | undefined, change: Change): Change {
  if (!audience || (audience === "readers" && change.category === "documentation")) return change;
  return audience === "readers" && change.category !== "dependencies"
    ? { ...change, category: "documentation", heading: null, breaking: null, rule: "documentation-paths" }
    : { ...change, category: "other", heading: MAINTENANCE, breaking: null, rule: "development-paths" };
}

/** Files under Maintenance or Documentation the changes that touch nothing that users run. Both lists are newest first. */
export async function byAudience(git: Git, works: readonly Work[], changes: readonly Change[]): Promise<Change[]> {
  const isDoubtful = (change: Change, index: number): boolean =>
    (index < NEWEST || isProminent(change)) && mayMove(change);
  const commits = changes.flatMap((change, index) => {
    const commit = isDoubtful(change, index) && works[index]?.commit;
    if (!commit) return [];
    return commit.parents.length > 1 ? `${commit.hash} ${commit.parents[0]}` : commit.hash;
  });
  const audiences = await readAudiences(git, [...new Set(commits)]);
  return changes.map((change, index) =>
    isDoubtful(change, index) ? movedTo(audiences.get(change.commit?.hash ?? ""), change) : change,
  );
}
