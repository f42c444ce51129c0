import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createRepo } from "./git.ts";
import { scratch } from "./scratch.ts";
import { npmLock } from "./shop.ts";

export const locked = (folder, versions) => ({ [`${folder}package-lock.json`]: npmLock(versions) });

/** A repository of two projects, and a shallow checkout of a branch that makes these changes. */
export function pullRequest(changes, { isMerged = true } = {}) {
  const files = {
    ...locked("", { lantern: "1.0.0" }),
    ...locked("web/", { wick: "1.0.0" }),
    "app.ts": 'import * as lamp from "lantern";\nlamp.dim();\n',
    "web/app.ts": 'import { trim } from "wick";\n\ntrim(1);\n',
  };
  const repo = createRepo(["first", { commit: "second", files }]);
  repo.git("config", "uploadpack.allowAnySHA1InWant", "true");
  const base = repo.git("rev-parse", "HEAD");
  repo.switch("bot", "main");
  repo.commit("upgrade", { files: changes });
  const head = repo.commit("tidy");
  if (isMerged) {
    repo.switch("merge", "main");
    repo.merge("bot");
  }
  const cwd = scratch();
  execFileSync("git", ["clone", "--quiet", "--depth=1", pathToFileURL(repo.path).href, cwd]);
  return { cwd, base, head };
}

/** What GitHub Actions gives a job for a pull request, and the text of the files that the job may write. */
export function gitHubJob({ base, head }) {
  const folder = scratch({ "event.json": { pull_request: { number: 7, base: { sha: base }, head: { sha: head } } } });
  const env = {
    GITHUB_ACTIONS: "true",
    GITHUB_REPOSITORY: "acme/shop",
    GITHUB_EVENT_PATH: join(folder, "event.json"),
    GITHUB_STEP_SUMMARY: join(folder, "summary"),
    GITHUB_OUTPUT: join(folder, "output"),
    GITHUB_TOKEN: "job",
    GIT_ALLOW_PROTOCOL: "file",
  };
  const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "");
  return { env, summary: () => read("summary"), outputs: () => read("output") };
}

/** Makes a server keep the comments of request 7, as GitHub and GitLab do. Only the token "job" may write. */
export function serveComments(server, comments = []) {
  server.intercept = ({ url, method, headers, body }) => {
    const isGitLab = url.pathname.startsWith("/api/v4");
    // The token of a workflow has no user.
    if (url.pathname.endsWith("/user")) return isGitLab ? { body: { id: 2 } } : { status: 403 };
    const [isComments, id] = /\/(?:7\/(?:comments|notes)|comments)(?:\/(\d+))?$/.exec(url.pathname) ?? [];
    if (!isComments) return undefined;
    const [size, page] = ["per_page", "page"].map((name) => Number(url.searchParams.get(name)));
    if (method === "GET") return { body: comments.slice(size * (page - 1), size * page) };
    if (headers.authorization !== "Bearer job" && headers["private-token"] !== "job")
      return { status: 403, body: { message: "Resource not accessible by integration" } };
    if (id && method !== (isGitLab ? "PUT" : "PATCH")) return { status: 404 };
    if (id) return { body: Object.assign(comments[id], JSON.parse(body)) };
    const writer = isGitLab ? { author: { id: 2 } } : { user: { id: 2, type: "Bot" } };
    comments.push({ id: comments.length, ...writer, ...JSON.parse(body) });
    return { status: 201, body: comments.at(-1) };
  };
  return comments;
}
