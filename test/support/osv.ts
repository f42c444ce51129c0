import { startServer } from "./server.ts";

const MODIFIED = "2025-03-04T05:06:07.123456Z";

/** A record in the shape of GitHub's reviewed ones. `affects` is `ecosystem name version version…`. */
export function advisory(id, affects, more = {}) {
  const [ecosystem, name, ...versions] = affects.split(/(?<!GitHub) /);
  return {
    schema_version: "1.7.5",
    id,
    modified: MODIFIED,
    published: "2024-03-25T19:40:26Z",
    summary: `Open redirect in ${name}`,
    details: "### Impact\n\nA malformed address passes the allow list.",
    severity: [{ type: "CVSS_V3", score: "CVSS:3.1/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N" }],
    affected: [{ package: { ecosystem, name }, versions }],
    references: [{ type: "WEB", url: "https://example.com/advisory" }],
    database_specific: { cwe_ids: ["CWE-601"], severity: "MODERATE", github_reviewed: true },
    ...more,
  };
}

/** OSV on loopback. A batch gives only ids, `pageSize` of them for each query, and no `vulns` where there are none. */
export async function startOsv(records = [], { pageSize = 1000 } = {}) {
  function answer({ package: { ecosystem, name }, version, page_token }) {
    const affects = (entry) =>
      entry.package.ecosystem === ecosystem && entry.package.name === name && entry.versions.includes(version);
    const all = records.filter(({ withdrawn, affected }) => !withdrawn && affected.some(affects));
    const start = Number(page_token ?? 0);
    const vulns = all.slice(start, start + pageSize).map(({ id, modified }) => ({ id, modified }));
    return {
      ...(vulns.length > 0 && { vulns }),
      ...(start + pageSize < all.length && { next_page_token: String(start + pageSize) }),
    };
  }

  const server = await startServer(({ url, method, body }) => {
    if (method === "POST" && url.pathname === "/v1/querybatch") {
      const { queries } = JSON.parse(body);
      return queries.length > 1000 ? { status: 400 } : { body: { results: queries.map(answer) } };
    }
    const record = records.find(({ id }) => url.pathname === `/v1/vulns/${id}`);
    return record ? { body: record } : { status: 404, body: { code: 5, message: "Bug not found." } };
  });
  /** What was asked about, as `ecosystem name version`. */
  const asked = () =>
    server.requests
      .flatMap(({ body }) => (body ? JSON.parse(body).queries : []))
      .map((query) => `${query.package.ecosystem} ${query.package.name} ${query.version}`);
  return Object.assign(server, { asked, env: { OSV_API_URL: server.url } });
}
