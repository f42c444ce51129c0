import { ChangelensError } from "../../../core/model/errors.ts";
import { limits } from "../../../core/model/limits.ts";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import type { PullRequestDetails } from "../../../history/work.ts";
import type { OnlineContext } from "../../source.ts";
import { gitHubAccess } from "../github/access.ts";
import { closedPage } from "./github.ts";
import { PAGE_SIZE } from "./search.ts";

export interface Merged extends PullRequestDetails {
  /** When it was merged, in milliseconds since 1970. */
  time: number;
  /** The commit that it became on its base; "" if GitHub does not say. */
  commit: string;
}

/** The pull requests that were merged into a branch on GitHub after a time, in no set order. */
export async function listMerged(
  { url, path }: RepositoryLocation,
  { base, since }: { base: string; since: number },
  online: OnlineContext,
): Promise<Merged[]> {
  const access = await gitHubAccess(new URL(url).origin, online);
  // By number, since an update while the list is read moves the others to later pages.
  const found = new Map<number, Merged>();
  for (let number = 1; number <= limits.pages; number++) {
    // A stored page could lack what was merged just before the release.
    const listed = await closedPage(path, access, online, { number, base, cache: false });
    for (const { details, hashes } of listed) {
      const time = Date.parse(details.mergedAt ?? "");
      if (time > since) found.set(details.number, { ...details, time, commit: hashes[0] ?? "" });
    }
    if (listed.length < PAGE_SIZE || Date.parse(listed.at(-1)?.updatedAt ?? "") < since) return [...found.values()];
  }
  throw new ChangelensError("too-large", `No more than ${limits.pages} pages of pull requests are read.`, {
    hint: "Start from a later date or tag.",
  });
}
