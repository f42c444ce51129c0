import { join } from "node:path";
import { digest } from "../../io/cache.ts";
import type { Context } from "../../io/context.ts";
import { writeAtomically } from "../../io/files.ts";
import type { Service } from "../../io/transport.ts";
import { addressIn } from "../../sources/service.ts";
import type { Review } from "../../upgrades/review.ts";
import type { Thread } from "./comment.ts";
import { commitIn, type Platform } from "./platform.ts";

/** The job names this file under `artifacts:reports:codequality`. */
const REPORT = "gl-code-quality-report.json";

function codeQuality({ upgrades }: Review): object[] {
  return upgrades.flatMap(({ name, from, to, impacts, deprecatedUses }) =>
    [...impacts, ...deprecatedUses].map(({ file, line, column, message }, index) => ({
      description: `${name} ${from} → ${to ?? "removed"}: ${message}`,
      check_name: "changelens",
      fingerprint: digest(JSON.stringify([name, file, line, column, message])),
      severity: index < impacts.length ? "major" : "minor",
      location: { path: file, lines: { begin: line } },
    })),
  );
}

/** The job's own token cannot write comments. */
function threadOf({ env }: Context): Thread | null {
  const [api, token, number] = [
    addressIn(env, "CI_API_V4_URL"),
    env.GITLAB_TOKEN?.trim(),
    Number(env.CI_MERGE_REQUEST_IID),
  ];
  if (!api || !token || !number) return null;
  const service: Service = {
    name: "GitLab",
    credentials: (url): Record<string, string> =>
      url.origin === new URL(api).origin ? { "private-token": token } : {},
    accessHint: "Check that GITLAB_TOKEN has the api scope.",
  };
  const list = `${api}/projects/${Number(env.CI_MERGE_REQUEST_PROJECT_ID ?? env.CI_PROJECT_ID)}/merge_requests/${number}/notes`;
  return { service, list, one: (id) => `${list}/${id}`, user: `${api}/user`, editMethod: "PUT" };
}

export function gitLabCi(context: Context): Platform {
  const { env, cwd } = context;
  return {
    base: commitIn(
      env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA || env.CI_MERGE_REQUEST_DIFF_BASE_SHA || env.CI_COMMIT_BEFORE_SHA,
    ),
    thread: threadOf(context),
    guard: (work) => work(),
    publish: (review) => writeAtomically(join(cwd, REPORT), `${JSON.stringify(codeQuality(review), null, 2)}\n`),
  };
}
