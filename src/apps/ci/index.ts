import { badOption, ChangelensError } from "../../core/model/errors.ts";
import { type Context, createContext } from "../../io/context.ts";
import { Git } from "../../io/git.ts";
import type { UpgradesOptions } from "../../upgrades/index.ts";
import { renderReview } from "../../upgrades/render/index.ts";
import { reviewRepository } from "../../upgrades/repository.ts";
import type { Review } from "../../upgrades/review.ts";
import { reportFailure } from "../cli/failure.ts";
import { applyFailOnToReview } from "../cli/gate.ts";
import { withProgress } from "../cli/progress.ts";
import { printMessage } from "../cli/streams.ts";
import { fetchBase } from "./base.ts";
import { MAX_COMMENT_LENGTH, postComment } from "./comment.ts";
import { gitHubActions } from "./github.ts";
import { gitLabCi } from "./gitlab.ts";
import type { Platform } from "./platform.ts";

export interface CiOptions extends Pick<UpgradesOptions, "since" | "all" | "exclude" | "typeCheck" | "advisories"> {
  failOn?: string[];
  comment?: boolean;
}

function platformOf(context: Context): Platform | Promise<Platform> {
  if (context.env.GITHUB_ACTIONS) return gitHubActions(context);
  if (context.env.GITLAB_CI) return gitLabCi(context);
  throw badOption(
    "This is not a job of GitHub Actions or GitLab CI.",
    "Elsewhere, run `changelens upgrades --since REF`.",
  );
}

async function reviewChange({ base, head }: Platform, options: CiOptions, { cwd, env }: Context): Promise<Review> {
  const git = new Git({ cwd, env });
  const since = options.since ?? (base && (await fetchBase(git, base, head)));
  if (!since)
    throw badOption(
      "This job is for no pull request, and for no push that has a commit before it.",
      "Name the base with --since.",
    );
  const top = await git.root();
  return withProgress((onProgress) => reviewRepository({ ...options, since, cwd: top, onProgress }));
}

/** A fork's token cannot write, which must not fail the job: the summary holds the same review. */
async function comment({ thread }: Platform, review: Review, context: Context): Promise<void> {
  if (!thread) return;
  const isNews = review.upgrades.length > 0;
  const markdown = isNews
    ? renderReview(review, "markdown", { maxLength: MAX_COMMENT_LENGTH })
    : "No dependency changes any more.\n";
  await postComment(thread, markdown, isNews, context).catch((error: unknown) => {
    const reason =
      error instanceof ChangelensError ? error.message : `${thread.service.name} sent a reply that makes no sense.`;
    printMessage(
      "warning",
      `The comment was not posted. ${reason} The token needs permission to write to pull requests.`,
    );
  });
}

/** Reviews the change that a CI job is for, and gives the exit code. */
export async function runCi(options: CiOptions): Promise<number> {
  const context = createContext({}, []);
  const platform = await platformOf(context);
  let review: Review | undefined;
  const exitCode = await platform.guard(async () => {
    try {
      review = await reviewChange(platform, options, context);
      process.stdout.write(
        review.checked > 0 ? renderReview(review, "terminal", { width: 120 }) : "No lockfile has changed.\n",
      );
      if (options.comment !== false) await comment(platform, review, context);
      return options.failOn && review.checked + review.unchecked.length > 0
        ? applyFailOnToReview(review, options.failOn)
        : 0;
    } catch (error) {
      return reportFailure(error);
    }
  });
  if (review) await platform.publish(review);
  return exitCode;
}
