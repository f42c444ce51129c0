import * as v from "valibot";
import { json, linkOf } from "../../io/http.ts";
import type { Reply } from "../../io/transport.ts";
import { dayOf, refQuery } from "../service.ts";
import type { Dialect } from "./client.ts";
import { parseNames } from "./github/schema.ts";

const text = v.fallback(v.nullish(v.string(), null), null);
const release = v.object({
  tag_name: v.string(),
  name: text,
  description: text,
  released_at: text,
  created_at: text,
  upcoming_release: v.fallback(v.boolean(), false),
  _links: v.fallback(v.object({ self: text }), { self: null }),
});
const entry = v.object({ name: v.string(), type: v.string() });

function nextPage(reply: Reply): string | null {
  const number = reply.headers["x-next-page"];
  if (!number) return linkOf(reply, "next")?.search ?? null;
  const { searchParams } = new URL(reply.url);
  searchParams.set("page", number);
  return `?${searchParams}`;
}

export const gitLab: Dialect = {
  kind: "gitlab",
  authorization: (token) => ({ "private-token": token }),
  repository: (name) => `/projects/${encodeURIComponent(name)}`,
  releases: {
    path: "/releases?per_page=100",
    // The answer of a project that has turned releases off.
    expectedStatus: 403,
    read: (reply) => ({
      items: v.parse(v.array(release), json(reply)).map((item) => ({
        tag: item.tag_name,
        title: item.name,
        body: item.description ?? "",
        // One whose day has not come must not pass for the latest.
        prerelease: item.upcoming_release,
        date: item.upcoming_release ? null : dayOf(item.released_at ?? item.created_at),
        url: item._links.self?.startsWith("http") ? item._links.self : null,
      })),
      next: nextPage(reply),
    }),
  },
  tags: {
    path: "/repository/tags?per_page=100",
    read: (reply) => ({ items: parseNames(json(reply)), next: nextPage(reply) }),
  },
  folder: (path, ref) => ({
    path: `/repository/tree?${new URLSearchParams({ per_page: "100", ...(path && { path }), ...(ref && { ref }) })}`,
    read: (reply) => ({
      items: v.parse(v.array(entry), json(reply)).map(({ name, type }) => ({ name, isFolder: type === "tree" })),
      next: nextPage(reply),
    }),
  }),
  file: (path, ref = "HEAD") => ({
    path: `/repository/files/${encodeURIComponent(path)}/raw${refQuery(ref)}`,
    read: ({ body }) => body,
  }),
};
