import * as v from "valibot";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { npmAccess } from "../../ecosystems/npm/config.ts";
import { json } from "../../io/http.ts";
import { gitHubAccess } from "../../sources/forges/github/access.ts";
import type { OnlineContext } from "../../sources/source.ts";

export interface Suggestion {
  kind: "github" | "npm";
  /** What to give `compare`. */
  source: string;
  description: string | null;
}

const MAX_RESULTS = 5;
const FRESH_FOR = 600;

const description = v.fallback(v.nullable(v.string()), null);
const repositories = v.object({
  items: v.array(v.object({ full_name: v.string(), description, private: v.fallback(v.boolean(), true) })),
});
const packages = v.object({ objects: v.array(v.object({ package: v.object({ name: v.string(), description }) })) });

async function searchGitHub(words: string, online: OnlineContext): Promise<Suggestion[]> {
  if (words.startsWith("@")) return [];
  const { api, service, isBorrowed } = await gitHubAccess(undefined, online);
  const query = new URLSearchParams({ q: isBorrowed ? `${words} is:public` : words, per_page: String(MAX_RESULTS) });
  const { items } = await online.http.get(`${api}/search/repositories?${query}`, {
    service,
    freshFor: FRESH_FOR,
    read: (reply) => (reply.status === 200 ? v.parse(repositories, json(reply)) : { items: [] }),
  });
  const visible = items.filter((item) => !(isBorrowed && item.private));
  return visible.map((item) => ({ kind: "github", source: item.full_name, description: item.description }));
}

async function searchNpm(words: string, online: OnlineContext): Promise<Suggestion[]> {
  if (words.includes("/") && !words.startsWith("@")) return [];
  const { registry, service } = await npmAccess(words, online);
  const query = new URLSearchParams({ text: words, size: String(MAX_RESULTS) });
  const { objects } = await online.http.get(`${registry}-/v1/search?${query}`, {
    service,
    freshFor: FRESH_FOR,
    read: (reply) => (reply.status === 200 ? v.parse(packages, json(reply)) : { objects: [] }),
  });
  return objects.map((item) => ({ kind: "npm", source: item.package.name, description: item.package.description }));
}

/** Packages and repositories whose names are like the text. One service's failure leaves the other's results. */
export async function search(text: string, online: OnlineContext): Promise<Suggestion[]> {
  // A colon would turn a word into an operator of the service's query language. Addresses and paths are not names.
  const words = text.trim().replace(/^npm:/, "");
  if (!/^[\w@][\w@./ -]{1,63}$/.test(words)) return [];
  const found = await Promise.all(
    [searchNpm, searchGitHub].map((ask) =>
      ask(words, online).catch((error: unknown) => {
        online.warn({ code: "notes-unavailable", message: rethrowIfUnexpected(error).message });
        return [];
      }),
    ),
  );
  return found.flatMap((results) => results.slice(0, MAX_RESULTS));
}
