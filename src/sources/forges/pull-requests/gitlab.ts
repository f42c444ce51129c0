import * as v from "valibot";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import { json } from "../../../io/http.ts";
import type { Reply } from "../../../io/transport.ts";
import type { OnlineContext } from "../../source.ts";
import { forgeAccess } from "../access.ts";
import { gitLab } from "../gitlab.ts";
import { noRepository } from "../repository-client.ts";
import { type Found, FRESH_FOR, type Listed, PAGE_SIZE, searchList, type Wanted } from "./search.ts";

const text = v.nullish(v.string());
const mergeRequest = v.object({
  iid: v.number(),
  title: v.string(),
  description: text,
  labels: v.nullish(v.array(v.string()), []),
  author: v.nullish(v.object({ username: v.string(), name: text })),
  merged_at: text,
  updated_at: text,
  sha: text,
  merge_commit_sha: text,
  squash_commit_sha: text,
});

function toListed(request: v.InferOutput<typeof mergeRequest>): Listed {
  const { iid, title, description, labels, author } = request;
  const isByBot = /(?:^|[-_])bot(?:[-_]|$)/.test(author?.username ?? "");
  return {
    details: {
      number: iid,
      title,
      body: description ?? "",
      labels,
      author: author && !isByBot ? { name: author.name || author.username, handle: author.username } : null,
      isByBot,
      // Old merge requests have no time of merging.
      mergedAt: request.merged_at ?? request.updated_at ?? null,
    },
    hashes: [request.merge_commit_sha, request.squash_commit_sha, request.sha],
    updatedAt: request.updated_at ?? "",
  };
}

/** Lists the merged merge requests, 100 to a request. */
export function findOnGitLab(
  { url, path }: RepositoryLocation,
  wanted: readonly Wanted[],
  online: OnlineContext,
  found: Found,
): Promise<void> {
  const { api, service } = forgeAccess(gitLab, new URL(url).origin, online.env);
  const read = (reply: Reply): Listed[] => {
    if (reply.status === 200) return v.parse(v.array(mergeRequest), json(reply)).map(toListed);
    throw noRepository("GitLab", path, service.accessHint);
  };
  const page = (number: number): Promise<Listed[]> => {
    online.progress(`Listing the merge requests of ${path}: page ${number}`);
    const query = `state=merged&order_by=updated_at&sort=desc&per_page=${PAGE_SIZE}&page=${number}`;
    return online.http.get(`${api}/projects/${encodeURIComponent(path)}/merge_requests?${query}`, {
      service,
      read,
      freshFor: FRESH_FOR,
    });
  };
  return searchList(wanted, page, found);
}
