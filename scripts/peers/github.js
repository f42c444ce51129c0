import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const LABELS = [["semver-minor"], [], ["lamps", "semver-major"], ["doc"], ["semver-minor", "semver-major"], [], []];

const labelsOf = (number) => LABELS[number % LABELS.length].map((name) => ({ name }));

function pullRequest(repository, number) {
  const url = `https://github.com/${repository}/pull/${number}`;
  const merged = { state: "MERGED", mergedAt: "2024-03-09T12:00:00Z" };
  return { number, url, title: `Change ${number}`, ...merged, labels: { nodes: labelsOf(number) } };
}

/** Two commits in three came from a pull request. */
function commit(repository, hash) {
  const number = Number.parseInt(hash.slice(0, 3), 16);
  const nodes = number % 3 ? [pullRequest(repository, number)] : [];
  return { associatedPullRequests: { nodes, edges: nodes.map((node) => ({ node })) } };
}

function answerQuery({ query, variables }) {
  if (variables) return { object: commit(`${variables.owner}/${variables.name}`, variables.commit) };
  const repository = /owner: "(.*?)", name: "(.*?)"/.exec(query).slice(1).join("/");
  const fields = [...query.matchAll(/(\w+): (?:pullRequest\(number: (\d+)|object\(expression: "(\w+))/g)];
  return Object.fromEntries(
    fields.map(([, alias, number, hash]) => [
      alias,
      hash ? commit(repository, hash) : pullRequest(repository, Number(number)),
    ]),
  );
}

/** A GitHub on loopback in which every pull request exists, and its number decides its labels. */
export async function startGitHub() {
  const server = createServer(async (request, response) => {
    const number = /\/issues\/(\d+)$/.exec(request.url)?.[1];
    const body = number ? { labels: labelsOf(number) } : { data: { repository: answerQuery(await json(request)) } };
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
