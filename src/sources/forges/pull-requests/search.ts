import { ChangelensError } from "../../../core/model/errors.ts";
import { limits } from "../../../core/model/limits.ts";
import type { PullRequestDetails } from "../../../history/work.ts";

/** A pull request to find: by its number if a commit gave that, else by the commit. */
export interface Wanted {
  number: number | undefined;
  hash: string;
  /** The commit's, in ISO 8601. */
  date: string;
}

/** Is told of each as it is found, so that a failure half way loses nothing. */
export type Found = (wanted: Wanted, details: PullRequestDetails) => void;

/** A merged pull request seldom changes, but a label that was just put right should show soon. */
export const FRESH_FOR = 300;
export const PAGE_SIZE = 100;

export interface Listed {
  details: PullRequestDetails;
  /** The commits that it is known by. */
  hashes: (string | null | undefined)[];
  updatedAt: string;
}

const DAY = 24 * 60 * 60 * 1000;

/** Reads a list that starts with the latest update, until all are found or it is older than every commit. */
export async function searchList(
  wanted: readonly Wanted[],
  page: (number: number) => Promise<Listed[]>,
  found: Found,
): Promise<void> {
  const pending = new Map<number | string, Wanted[]>();
  for (const item of wanted)
    pending.set(item.number ?? item.hash, [...(pending.get(item.number ?? item.hash) ?? []), item]);
  // The day allows for a committer's clock that runs ahead.
  const oldest = wanted.reduce((time, { date }) => Math.min(time, Date.parse(date) || 0), Infinity) - DAY;
  for (let number = 1; pending.size > 0; number++) {
    if (number > limits.pages) {
      throw new ChangelensError("too-large", `No more than ${limits.pages} pages are read.`, {
        hint: "Give a shorter range.",
      });
    }
    const listed = await page(number);
    for (const { details, hashes } of listed) {
      for (const key of [details.number, ...(details.mergedAt ? hashes : [])]) {
        for (const item of pending.get(key ?? "") ?? []) found(item, details);
        pending.delete(key ?? "");
      }
    }
    if (listed.length < PAGE_SIZE || Date.parse(listed.at(-1)?.updatedAt ?? "") < oldest) return;
  }
}
