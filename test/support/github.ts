import { createHash } from "node:crypto";
import { startServer } from "./server.ts";

const NOT_FOUND = { status: 404, body: { message: "Not Found" } };

/** A release as the API gives it. */
export function release(tag, body = `- Changes of ${tag}`, more = {}) {
  const published_at = "2024-05-06T07:08:09Z";
  return { tag_name: tag, name: tag, body, draft: false, prerelease: false, published_at, ...more };
}

function listReleases({ id, cap = Infinity, omitLast }, releases, url) {
  const size = Math.min(100, Number(url.searchParams.get("per_page") ?? 30));
  const [page, last] = [Number(url.searchParams.get("page") ?? 1), Math.ceil(releases.length / size)];
  if ((page - 1) * size >= cap)
    return { status: 422, body: { message: `Only the first ${cap} results are available.` } };
  const link = (number, rel) =>
    `<${url.origin}/repositories/${id}/releases?per_page=${size}&page=${number}>; rel="${rel}"`;
  const links = [link(page + 1, "next"), ...(omitLast ? [] : [link(last, "last")])];
  return {
    headers: page < last ? { link: links.join(", ") } : {},
    body: releases.slice((page - 1) * size, page * size),
  };
}

function contents(files, path, accept) {
  if (Object.hasOwn(files, path)) {
    const content = Buffer.from(files[path]).toString("base64");
    return { body: accept.includes("raw") ? files[path] : { type: "file", encoding: "base64", content } };
  }
  const prefix = path && `${path}/`;
  const below = Object.keys(files).flatMap((file) =>
    file.startsWith(prefix) ? [file.slice(prefix.length).split("/")] : [],
  );
  const entries = new Map(below.map(([name, deeper]) => [name, { name, type: deeper ? "dir" : "file" }]));
  return entries.size > 0 ? { body: [...entries.values()] } : NOT_FOUND;
}

function answerInRepository(repository, path, request) {
  const { name, routes = {}, tags: filesByTag = {} } = repository;
  const ref = /^\/git\/trees\/(.+)/.exec(path)?.[1] ?? request.url.searchParams.get("ref") ?? "HEAD";
  const files = (ref === "HEAD" ? repository.files : filesByTag[decodeURIComponent(ref)]) ?? {};
  const page = (tag) => `https://github.com/${name}/releases/tag/${tag}`;
  const releases = (repository.releases ?? []).map((item) => ({ html_url: page(item.tag_name), ...item }));
  const after = (start) =>
    path.startsWith(start) ? decodeURIComponent(path.slice(start.length)).replace(/^\//, "") : null;
  const route = Object.keys(routes).find((start) => path.startsWith(start));
  if (route) return routes[route](request);
  if (path === "") return { body: { full_name: name, private: Boolean(repository.readers) } };
  if (path.endsWith("/")) return NOT_FOUND;
  if (path === "/releases") return listReleases(repository, releases, request.url);
  if (path === "/tags")
    return { body: Object.entries(repository.commits ?? {}).map(([name, sha]) => ({ name, commit: { sha } })) };
  const [tag, prefix, file] = ["/releases/tags", "/git/matching-refs/tags", "/contents"].map(after);
  if (file !== null) return contents(files, file, request.headers.accept);
  if (path.startsWith("/git/trees/")) {
    const tree = Object.keys(files).map((file) => ({ path: file, type: "blob" }));
    return { body: repository.isHuge ? { tree: tree.slice(0, 1), truncated: true } : { tree, truncated: false } };
  }
  if (prefix !== null) {
    const tags = [...releases.map((item) => item.tag_name), ...Object.keys(filesByTag)].filter((item) =>
      item.startsWith(prefix),
    );
    return { body: tags.map((item) => ({ ref: `refs/tags/${item}` })) };
  }
  const found = releases.find((item) => item.tag_name === tag);
  return found ? { body: found } : NOT_FOUND;
}

/**
 * GitHub's REST API on loopback. Each repository, by `owner/name`, may have `releases`, `files` (by path), `readers`
 * (the tokens that see it, which makes it private), `tags` (the files at each), `isHuge` (its tree is truncated),
 * `commits` (by tag), `formerName`, `cap` (on paging), `omitLast` (from `Link`) and
 * `routes` (further answers, by the start of the path under the repository). `routes` answers outside repositories.
 */
export async function startGitHub(repositories, { maxAge = 0, routes = {} } = {}) {
  const all = Object.entries(repositories).map(([name, settings], index) => ({ name, id: index + 1, ...settings }));

  function answer(request) {
    const { url, headers } = request;
    if (Object.hasOwn(routes, url.pathname)) return routes[url.pathname](request);
    const token = headers.authorization?.replace("Bearer ", "");
    const visible = all.filter(({ readers }) => !readers || readers.includes(token));
    if (url.pathname === "/search/repositories") {
      const matching = visible.filter(({ name }) => name.includes(url.searchParams.get("q").split(" ")[0]));
      const items = matching.map(({ name, readers, description = null }) => ({
        full_name: name,
        description,
        private: Boolean(readers),
      }));
      return { body: { items, total_count: items.length, incomplete_results: false } };
    }
    const [, name, id, path] =
      /^(?:\/api\/v3)?\/(?:repos\/([^/]+\/[^/]+)|repositories\/(\d+))(.*)$/.exec(url.pathname) ?? [];
    const moved = name && visible.find(({ formerName }) => formerName === name);
    if (moved)
      return { status: 301, headers: { location: `${url.origin}/repositories/${moved.id}${path}${url.search}` } };
    const repository = visible.find(
      (item) => item.name.toLowerCase() === name?.toLowerCase() || item.id === Number(id),
    );
    return repository ? answerInRepository(repository, path, request) : NOT_FOUND;
  }

  const server = await startServer(async (request) => {
    if (!request.headers["user-agent"]) return { status: 403 };
    const reply = await answer(request);
    if (reply.status || request.method !== "GET") return reply;
    const etag = `"${createHash("sha1").update(JSON.stringify(reply.body)).digest("hex")}"`;
    const headers = { etag, "cache-control": `private, max-age=${maxAge}`, ...reply.headers };
    return request.headers["if-none-match"] === etag ? { status: 304, headers } : { ...reply, headers };
  });
  return Object.assign(server, { env: { GITHUB_API_URL: server.url } });
}

/** The reply of an exhausted primary limit. */
export function rateLimited(minutes = 30) {
  const reset = String(Math.floor(Date.now() / 1000) + 60 * minutes);
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset };
  return { status: 403, headers, body: { message: "API rate limit exceeded" } };
}
