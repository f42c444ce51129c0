import * as v from "valibot";
import { json, linkOf } from "../../io/http.ts";
import { encodePath } from "../service.ts";
import type { Dialect } from "./client.ts";
import { parseFolder, parseReleases } from "./github/schema.ts";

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
  folder: (path) => ({
    path: `/contents${path && `/${encodePath(path)}`}`,
    read: (reply) => ({ items: parseFolder(json(reply)), next: null }),
  }),
  file: (path) => ({
    path: `/contents/${encodePath(path)}`,
    read: (reply) => Buffer.from(v.parse(file, json(reply)).content, "base64"),
  }),
};
