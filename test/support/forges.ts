import { startServer } from "./server.ts";

const NOT_FOUND = { status: 404, body: { message: "Not Found" } };
const TIME = "2024-05-06T07:08:09Z";

function entriesIn(files, folder) {
  const prefix = folder && `${folder}/`;
  const below = Object.keys(files).flatMap((file) =>
    file.startsWith(prefix) ? [file.slice(prefix.length).split("/")] : [],
  );
  return [
    ...new Map(
      below.map(([name, deeper]) => [name, { name, path: prefix + name, isFolder: Boolean(deeper) }]),
    ).values(),
  ];
}

/** One page of a list, and the address of the next. */
function paged(items, url, parameter, usual, most) {
  const size = Math.min(most, Number(url.searchParams.get(parameter) ?? usual));
  const page = Number(url.searchParams.get("page") ?? 1);
  const next = new URL(url);
  next.searchParams.set("page", String(page + 1));
  return { values: items.slice((page - 1) * size, page * size), next: page * size < items.length ? next : undefined };
}

const gitlab = {
  variable: "GITLAB_API_URL",
  api: "/api/v4",
  route: /^\/api\/v4\/projects\/([^/]+)(.*)$/,
  address: ({ id }) => `/api/v4/projects/${id}`,
  token: (headers) => headers["private-token"],
  answer({ name, releases, files, hasReleases = true }, path, url) {
    if (path === "/releases" && !hasReleases) return { status: 403, body: { message: "403 Forbidden" } };
    const list = (items) => {
      const { values, next } = paged(items, url, "per_page", 20, 100);
      return { headers: { "x-next-page": next?.searchParams.get("page") ?? "" }, body: values };
    };
    if (path === "/releases") {
      return list(
        releases.map(({ tag_name, body, upcoming_release }) => ({
          tag_name,
          name: tag_name,
          description: body,
          released_at: TIME,
          upcoming_release,
          _links: { self: `https://gitlab.com/${name}/-/releases/${tag_name}` },
        })),
      );
    }
    if (path === "/repository/tree") {
      const entries = entriesIn(files, url.searchParams.get("path") ?? "");
      const items = entries.map(({ isFolder, ...entry }) => ({ ...entry, type: isFolder ? "tree" : "blob" }));
      return items.length > 0 ? list(items) : NOT_FOUND;
    }
    const file = decodeURIComponent(/^\/repository\/files\/([^/]+)\/raw$/.exec(path)?.[1] ?? "");
    return Object.hasOwn(files, file) ? { body: files[file] } : NOT_FOUND;
  },
};

const gitea = {
  variable: "GITEA_API_URL",
  api: "/api/v1",
  route: /^\/api\/v1\/repos\/([^/]+\/[^/]+)(.*)$/,
  address: ({ name }) => `/api/v1/repos/${name}`,
  token: (headers) => /^token (.*)/.exec(headers.authorization ?? "")?.[1],
  answer({ name, releases, files, hasReleases = true }, path, url) {
    if (path === "/releases" && hasReleases) {
      const { values, next } = paged(releases, url, "limit", 30, 50);
      const body = values.map((item) => ({
        ...item,
        html_url: `https://codeberg.org/${name}/releases/tag/${item.tag_name}`,
      }));
      return { headers: next ? { link: `<${next}>; rel="next"` } : {}, body };
    }
    if (!path.startsWith("/contents")) return NOT_FOUND;
    const file = decodeURIComponent(path.slice("/contents/".length));
    if (Object.hasOwn(files, file))
      return { body: { type: "file", content: Buffer.from(files[file]).toString("base64") } };
    const body = entriesIn(files, file).map(({ isFolder, ...entry }) => ({
      ...entry,
      type: isFolder ? "dir" : "file",
    }));
    return body.length > 0 || !file ? { body } : NOT_FOUND;
  },
};

const bitbucket = {
  variable: "BITBUCKET_API_URL",
  api: "/2.0",
  route: /^\/2\.0\/repositories\/([^/]+\/[^/]+)(.*)$/,
  address: ({ name }) => `/2.0/repositories/${name}`,
  token: (headers) => /^Bearer (.*)/.exec(headers.authorization ?? "")?.[1],
  answer({ releases, files }, path, url) {
    const list = (items) => ({ body: paged(items, url, "pagelen", 10, 100) });
    if (path === "/refs/tags")
      return list(releases.map(({ tag_name }) => ({ name: tag_name, target: { date: TIME } })));
    if (!path.startsWith("/src/HEAD/")) return NOT_FOUND;
    const file = decodeURIComponent(path.slice("/src/HEAD/".length));
    if (Object.hasOwn(files, file)) return { body: files[file] };
    const entries = entriesIn(files, file);
    const items = entries.map((entry) => ({
      path: entry.path,
      type: entry.isFolder ? "commit_directory" : "commit_file",
    }));
    return items.length > 0 ? list(items) : NOT_FOUND;
  },
};

/**
 * GitLab, Gitea or Bitbucket on loopback. Each repository, by its path, may have `releases` (as GitHub's stand-in
 * takes them), `files`, a `formerName` and the `token` that it needs.
 */
export async function startForge(kind, repositories) {
  const forge = { gitlab, gitea, bitbucket }[kind];
  const all = Object.entries(repositories).map(([name, settings], index) => {
    return { name, id: String(index + 1), releases: [], files: {}, ...settings };
  });
  const server = await startServer(({ url, headers }) => {
    const [, written = "", path] = forge.route.exec(url.pathname) ?? [];
    const wanted = decodeURIComponent(written);
    const visible = all.filter(({ token }) => !token || token === forge.token(headers));
    const moved = visible.find(({ formerName }) => formerName === wanted);
    if (moved) return { status: 301, headers: { location: forge.address(moved) + path + url.search } };
    const repository = visible.find(({ name, id }) => name === wanted || id === wanted);
    return repository ? forge.answer(repository, path, url) : NOT_FOUND;
  });
  return Object.assign(server, { env: { [forge.variable]: server.url + forge.api } });
}
