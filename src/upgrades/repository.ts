import { join, posix } from "node:path";
import { Git } from "../io/git.ts";
import { withWatchdog } from "../io/watchdog.ts";
import { type UpgradesOptions, upgradesForServer } from "./index.ts";
import { baseCommit, changedLockfiles } from "./project.ts";
import type { Review, Upgrade } from "./review.ts";
import { byRisk } from "./risk.ts";

function fromTop(upgrade: Upgrade, folder: string): Upgrade {
  const moved = <Place extends { file: string }>(places: readonly Place[]): Place[] =>
    places.map((place) => ({ ...place, file: posix.join(folder, place.file) }));
  const { impacts, deprecatedUses, mentions } = upgrade;
  return {
    ...upgrade,
    project: folder,
    impacts: moved(impacts),
    deprecatedUses: moved(deprecatedUses),
    mentions: moved(mentions),
  };
}

/** One review of every project in a repository whose lockfile has changed since a ref. `cwd` is its top. */
export async function reviewRepository(options: UpgradesOptions & { cwd: string; since: string }): Promise<Review> {
  const { cwd, since, env = process.env, signal } = options;
  const git = new Git({ cwd, env, signal });
  const folders = new Set((await changedLockfiles(git, await baseCommit(git, since))).map(({ folder }) => folder));
  const all: Review = { schema: 1, since, checked: 0, unchecked: [], upgrades: [], warnings: [] };
  for (const folder of folders) {
    const review = await withWatchdog({ ...options, cwd: join(cwd, folder) }, (watched) =>
      upgradesForServer({}, watched, false),
    );
    all.checked += review.checked;
    all.unchecked.push(...review.unchecked);
    all.upgrades.push(...review.upgrades.map((upgrade) => (folder ? fromTop(upgrade, folder) : upgrade)));
    all.warnings.push(
      ...review.warnings.map(({ code, message }) => ({ code, message: folder ? `In ${folder}: ${message}` : message })),
    );
  }
  return { ...all, upgrades: byRisk(all.upgrades) };
}
