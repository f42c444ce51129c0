import { programs } from "../../scripts/programs.js";

export function setup() {
  const lacking = [
    !programs.browser && "the browser tests (no Chrome or Chromium on PATH or in CHROME_PATH)",
    !programs.actionlint && "the check of workflows (no actionlint on PATH)",
    !programs.redis && "the Redis tests (no redis-server on PATH)",
  ].filter(Boolean);
  if (lacking.length === 0) return;
  if (process.env.CI) throw new Error(`CI must not skip ${lacking.join(" or ")}.`);
  console.warn(`Skipping ${lacking.join(" and ")}.`);
}
