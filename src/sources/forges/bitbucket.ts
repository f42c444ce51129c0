import * as v from "valibot";
import { parseTag } from "../../core/versions/tag.ts";
import { json } from "../../io/http.ts";
import { basicAuthorization, dayOf, encodePath } from "../service.ts";
import type { Dialect } from "./client.ts";

const text = v.fallback(v.nullish(v.string(), null), null);
const next = v.pipe(
  text,
  v.transform((address) => (address ? new URL(address).search : null)),
);
const tags = v.object({
  values: v.array(v.object({ name: v.string(), target: v.fallback(v.object({ date: text }), { date: null }) })),
  next,
});
const folder = v.object({ values: v.array(v.object({ path: v.string(), type: v.string() })), next });

/** Bitbucket Cloud has no releases. Its tags stand in for them, so that a version without notes is not overlooked. */
export const bitbucket: Dialect = {
  kind: "bitbucket",
  authorization(token) {
    const [user = "", ...password] = token.split(":");
    return { authorization: password.length > 0 ? basicAuthorization(user, password.join(":")) : `Bearer ${token}` };
  },
  repository: (name) => `/repositories/${name}`,
  releases: {
    path: "/refs/tags?pagelen=100",
    read(reply) {
      const page = v.parse(tags, json(reply));
      const items = page.values
        .filter(({ name }) => parseTag(name))
        .map(({ name, target }) => ({
          tag: name,
          title: null,
          body: "",
          prerelease: false,
          date: dayOf(target.date),
          url: null,
        }));
      return { items, next: page.next };
    },
  },
  tags: {
    path: "/refs/tags?pagelen=100",
    read(reply) {
      const page = v.parse(tags, json(reply));
      return { items: page.values.map(({ name }) => name), next: page.next };
    },
  },
  folder: (path, ref = "HEAD") => ({
    path: `/src/${encodeURIComponent(ref)}/${encodePath(path)}?pagelen=100`,
    read(reply) {
      const page = v.parse(folder, json(reply));
      const items = page.values.map((entry) => ({
        name: entry.path.slice(entry.path.lastIndexOf("/") + 1),
        isFolder: entry.type === "commit_directory",
      }));
      return { items, next: page.next };
    },
  }),
  file: (path, ref = "HEAD") => ({
    path: `/src/${encodeURIComponent(ref)}/${encodePath(path)}`,
    read: ({ body }) => body,
  }),
};
