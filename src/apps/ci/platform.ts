import type { Review } from "../../upgrades/review.ts";
import type { Thread } from "./comment.ts";

/** Everything that is specific to one CI service. */
export interface Platform {
  /** The commit that the change starts from; undefined if the job is for no change. */
  base: string | undefined;
  /** The last commit of the pull request, which the checkout may have merged into its target. */
  head?: string | undefined;
  /** Null outside a pull request, and without a token. */
  thread: Thread | null;
  /** Runs work that prints other people's text, so that the service takes none of it for a command. */
  guard<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Leaves the summary, the annotations and the outputs, which need no token. */
  publish(review: Review): Promise<void>;
}

/** A commit from the environment goes to git, and a new branch has one of zeros. */
export const commitIn = (value: unknown): string | undefined =>
  typeof value === "string" && /^[\da-f]{40,64}$/.test(value) && /[^0]/.test(value) ? value : undefined;
