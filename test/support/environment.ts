import { join } from "node:path";
import { inject } from "vitest";
import { scratch } from "./scratch.ts";

/** Nothing listens here. */
export const CLOSED = "http://127.0.0.1:2";

const SERVICES = [
  "GITHUB_API_URL",
  "GITLAB_API_URL",
  "GITEA_API_URL",
  "BITBUCKET_API_URL",
  "npm_config_registry",
  "PYPI_API_URL",
  "CRATES_API_URL",
  "RUBYGEMS_API_URL",
  "PACKAGIST_API_URL",
  "GOPROXY",
  "GO_IMPORT_URL",
  "MAVEN_REPOSITORY_URL",
  "NUGET_INDEX_URL",
];

/** An empty home and cache, no tokens, an OSV without advisories, and every other service at a closed port. */
export function isolatedEnv(extra = {}) {
  const home = scratch();
  return {
    PATH: process.env.PATH,
    HOME: home,
    CHANGELENS_CACHE_DIR: join(home, "cache"),
    GIT_CONFIG_NOSYSTEM: "1",
    npm_config_globalconfig: join(home, "global.npmrc"),
    ...Object.fromEntries(SERVICES.map((name) => [name, CLOSED])),
    OSV_API_URL: inject("osvUrl"),
    ...extra,
  };
}
