import * as v from "valibot";
import { ChangelensError } from "../../../core/model/errors.ts";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import type { PullRequestDetails } from "../../../history/work.ts";
import { json } from "../../../io/http.ts";
import type { Reply } from "../../../io/transport.ts";
import type { OnlineContext } from "../../source.ts";
import { type GitHubAccess, gitHubAccess } from "../github/access.ts";
import { noRepository } from "../repository-client.ts";
import { type Found, FRESH_FOR, type Listed, PAGE_SIZE, searchList, type Wanted } from "./search.ts";

const BATCH = 50;
const FIELDS =
  "number title body mergedAt author { __typename login ... on User { name } } labels(first: 30) { nodes { name } }";

const text = v.nullish(v.string());
const labels = v.array(v.object({ name: v.string() }));
const restPull = v.object({
  number: v.number(),
  title: v.string(),
  body: text,
  labels: v.nullish(labels, []),
  user: v.nullish(v.object({ login: v.string(), type: text })),
  merged_at: text,
  updated_at: text,
  merge_commit_sha: text,
  head: v.nullish(v.object({ sha: text })),
});
const graphPull = v.object({
  number: v.number(),
  title: v.string(),
  body: text,
  mergedAt: text,
  author: v.nullish(v.object({ __typename: text, login: v.string(), name: text })),
  labels: v.nullish(v.object({ nodes: labels })),
});
const graphCommit = v.object({ associatedPullRequests: v.optional(v.object({ nodes: v.array(graphPull) })) });
const graphReply = v.object({
  data: v.nullish(v.object({ repository: v.nullish(v.record(v.string(), v.nullable(v.unknown()))) })),
  errors: v.optional(v.array(v.object({ type: text, message: v.string() })), []),
});

function fromGraph({
  number,
  title,
  body,
  mergedAt,
  author,
  labels,
}: v.InferOutput<typeof graphPull>): PullRequestDetails {
  const isByBot = author?.__typename === "Bot";
  return {
    number,
    title,
    body: body ?? "",
    labels: labels?.nodes.map(({ name }) => name) ?? [],
    author: author && !isByBot ? { name: author.name || author.login, handle: author.login } : null,
    isByBot,
    mergedAt: mergedAt ?? null,
  };
}

function fromRest(pull: v.InferOutput<typeof restPull>): Listed {
  const author = pull.user && { __typename: pull.user.type, login: pull.user.login };
  return {
    details: fromGraph({ ...pull, mergedAt: pull.merged_at, author, labels: { nodes: pull.labels } }),
    hashes: [pull.merge_commit_sha, pull.head?.sha],
    updatedAt: pull.updated_at ?? "",
  };
}

/** A commit can be in several pull requests. The first that was merged brought it in. */
function pullIn(node: unknown, { number }: Wanted): PullRequestDetails | undefined {
  if (node === null || node === undefined) return undefined;
  if (number !== undefined) return fromGraph(v.parse(graphPull, node));
  const pulls = v.parse(graphCommit, node).associatedPullRequests?.nodes.map(fromGraph) ?? [];
  return pulls
    .filter(({ mergedAt }) => mergedAt)
    .sort((a, b) => Date.parse(a.mergedAt ?? "") - Date.parse(b.mergedAt ?? ""))[0];
}

function queryFor(path: string, batch: readonly Wanted[]): string {
  const [owner, name] = path.split("/");
  const fields = batch.map(({ number, hash }, index) =>
    number === undefined
      ? `p${index}: object(expression: "${hash}") { ... on Commit { associatedPullRequests(first: 5) { nodes { ${FIELDS} } } } }`
      : `p${index}: pullRequest(number: ${number}) { ${FIELDS} }`,
  );
  return `query { repository(owner: ${JSON.stringify(owner)}, name: ${JSON.stringify(name)}) {\n${fields.join("\n")}\n} }`;
}

async function askInBatches(
  path: string,
  wanted: readonly Wanted[],
  { api, service }: GitHubAccess,
  online: OnlineContext,
  found: Found,
): Promise<void> {
  const url = `${api.replace(/\/v3$/, "")}/graphql`;
  // From the oldest, so that new commits change only the last batch, and the others stay in the cache.
  const oldestFirst = wanted.toReversed();
  for (let start = 0; start < wanted.length; start += BATCH) {
    const batch = oldestFirst.slice(start, start + BATCH);
    const read = (reply: Reply): (PullRequestDetails | undefined)[] => {
      const { data, errors } = v.parse(graphReply, json(reply));
      // A number that is an issue's is not found. Any other error comes with status 200 too, and must not be cached.
      const failure = errors.find(({ type }) => type !== "NOT_FOUND");
      if (failure) {
        const code = failure.type === "RATE_LIMITED" ? "rate-limited" : "bad-reply";
        throw new ChangelensError(code, `GitHub answered: ${failure.message.slice(0, 200)}`, {
          hint: service.accessHint,
        });
      }
      if (!data?.repository) throw noRepository("GitHub", path, service.accessHint);
      return batch.map((item, index) => pullIn(data.repository?.[`p${index}`], item));
    };
    online.progress(`Asking GitHub for pull requests: ${start} of ${wanted.length}`);
    const body = JSON.stringify({ query: queryFor(path, batch) });
    const answers = await online.http.get(url, { service, body, read, freshFor: FRESH_FOR });
    for (const [index, item] of batch.entries()) if (answers[index]) found(item, answers[index]);
  }
}

/** A page of the closed pull requests, from the latest update. The first of each one's hashes is its merge commit's. */
export function closedPage(
  path: string,
  { api, service }: GitHubAccess,
  online: OnlineContext,
  { number, base, cache }: { number: number; base?: string; cache?: boolean },
): Promise<Listed[]> {
  const read = (reply: Reply): Listed[] => {
    if (reply.status === 200) return v.parse(v.array(restPull), json(reply)).map(fromRest);
    throw noRepository("GitHub", path, service.accessHint);
  };
  online.progress(`Listing the pull requests of ${path}: page ${number}`);
  const branch = base === undefined ? "" : `&base=${encodeURIComponent(base)}`;
  const query = `state=closed${branch}&sort=updated&direction=desc&per_page=${PAGE_SIZE}&page=${number}`;
  const accept = "application/vnd.github+json";
  return online.http.get(`${api}/repos/${path}/pulls?${query}`, { service, accept, read, cache, freshFor: FRESH_FOR });
}

/** With a token, 50 to a GraphQL query. GraphQL needs one, so without it the closed pull requests are listed. */
export async function findOnGitHub(
  { url, path }: RepositoryLocation,
  wanted: readonly Wanted[],
  online: OnlineContext,
  found: Found,
): Promise<void> {
  const access = await gitHubAccess(new URL(url).origin, online);
  if (access.hasToken) return askInBatches(path, wanted, access, online, found);
  return searchList(wanted, (number) => closedPage(path, access, online, { number }), found);
}
