import * as v from "valibot";
import { json, linkOf } from "../../io/http.ts";
import { encodePath, refQuery } from "../service.ts";
import type { Dialect } from "./client.ts";
import { parseFolder, parseNames, parseReleases } from "./github/schema.ts";

const file = v.object({ content: v.string() });

/** Gitea, Forgejo and Codeberg, whose replies have GitHub's fields. */
export const gitea: Dialect = {
  kind: "gitea",
  authorization: (token) => ({ authorization: `token ${token}` }),
  repository: (name) => `/repos/${name}`,
  releases: {
    // The server may send fewer, so only the link tells whether there are more.
    path: "/releases?limit=100",
    read: (reply) => ({ items: parseReleases(json(reply)), next: linkOf(reply, "next")?.search ?? null }),
  },
  tags: {
    path: "/tags?limit=100",
    read: (reply) => ({ items: parseNames(json(reply)), next: linkOf(reply, "next")?.search ?? null }),
  },
  folder: (path, ref) => ({
    path: `/contents${path && `/${encodePath(path)}`}${refQuery(ref)}`,
    read: (reply) => ({ items: parseFolder(json(reply)), next: null }),
  }),
  file: (path, ref) => ({
    path: `/contents/${encodePath(path)}${refQuery(ref)}`,
    read: (reply) => Buffer.from(v.parse(file, json(reply)).content, "base64"),
  }),
};
