import { randomUUID } from "node:crypto";
import { appendFile } from "node:fs/promises";
import { oneLine } from "../../core/render/printable.ts";
import { readJsonFile } from "../../io/config/files.ts";
import type { Context } from "../../io/context.ts";
import { unwritable } from "../../io/files.ts";
import { gitHubAccess } from "../../sources/forges/github/access.ts";
import { renderReview } from "../../upgrades/render/index.ts";
import { summaryOf } from "../../upgrades/render/summary.ts";
import { type Review, verdicts } from "../../upgrades/review.ts";
import { commitIn, type Platform } from "./platform.ts";

/** GitHub shows no more of each level for one step. */
const MAX_ANNOTATIONS = 10;
/** A step's summary holds 1 MiB, and a character may take three bytes. */
const MAX_SUMMARY_LENGTH = 340_000;

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

function annotations({ upgrades }: Review, level: "error" | "warning", field: "impacts" | "deprecatedUses"): string[] {
  const all = upgrades.flatMap((upgrade) =>
    upgrade[field].map((impact) => ({
      ...impact,
      title: `${upgrade.name} ${upgrade.from} → ${upgrade.to ?? "removed"}`,
    })),
  );
  return all
    .slice(0, MAX_ANNOTATIONS)
    .map(
      ({ file, line, column, title, message }) =>
        `::${level} file=${escapeProperty(file)},line=${line},col=${column},title=${escapeProperty(oneLine(title))}::${escapeData(oneLine(message))}\n`,
    );
}

function outputsOf(review: Review): string {
  const { upgrades } = review;
  const counts = verdicts.map(
    (verdict) => `${verdict}=${upgrades.filter((upgrade) => upgrade.verdict === verdict).length}`,
  );
  return `${[`verdict=${upgrades[0]?.verdict ?? "none"}`, `summary=${summaryOf(review).verdict}`, `upgrades=${upgrades.length}`, ...counts].join("\n")}\n`;
}

async function append(path: string | undefined, text: string): Promise<void> {
  if (!path) return;
  await appendFile(path, text).catch((cause: unknown) => {
    throw unwritable(path, cause);
  });
}

export async function gitHubActions(context: Context): Promise<Platform> {
  const { GITHUB_EVENT_PATH, GITHUB_REPOSITORY, GITHUB_STEP_SUMMARY, GITHUB_OUTPUT } = context.env;
  const event = Object(GITHUB_EVENT_PATH && (await readJsonFile(GITHUB_EVENT_PATH)));
  const { api, service, hasToken } = await gitHubAccess(undefined, context);
  const [number, issues] = [Number(event.pull_request?.number), `${api}/repos/${GITHUB_REPOSITORY}/issues`];
  const thread = {
    service,
    list: `${issues}/${number}/comments`,
    one: (id: number) => `${issues}/comments/${id}`,
    user: `${api}/user`,
    editMethod: "PATCH",
  } as const;
  return {
    base: commitIn(event.pull_request?.base?.sha ?? event.merge_group?.base_sha ?? event.before),
    head: commitIn(event.pull_request?.head?.sha),
    thread: number && hasToken ? thread : null,
    async guard(work) {
      const token = randomUUID();
      process.stdout.write(`::stop-commands::${token}\n`);
      try {
        return await work();
      } finally {
        process.stdout.write(`::${token}::\n`);
      }
    },
    async publish(review) {
      process.stdout.write(
        [...annotations(review, "error", "impacts"), ...annotations(review, "warning", "deprecatedUses")].join(""),
      );
      await append(GITHUB_OUTPUT, outputsOf(review));
      if (review.upgrades.length > 0)
        await append(GITHUB_STEP_SUMMARY, renderReview(review, "markdown", { maxLength: MAX_SUMMARY_LENGTH }));
    },
  };
}
