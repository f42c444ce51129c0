import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { startServer } from "./server.ts";

export async function tarballOf(files) {
  const entries = Object.entries(files).map(([name, content]) => {
    const body = Buffer.from(content);
    return { header: { name: `package/${name}`, size: body.length }, body };
  });
  return gzipSync(await packTar(entries));
}

/**
 * An npm registry on loopback. Each package, by name, has `versions` (by number; `date`, `files` for its tarball, and
 * anything else for its manifest) and may have `repository`, `description`, `latest` and the `token` that it needs.
 */
export async function startNpm(packages, { maxAge = 0 } = {}) {
  const tarballs = new Map();

  async function packument(name, { versions, repository, latest }, origin) {
    const document = {
      name,
      repository,
      "dist-tags": { latest: latest ?? Object.keys(versions).at(-1) },
      versions: {},
      time: {},
    };
    for (const [version, { date = "2024-01-02", files = {}, dist, ...manifest }] of Object.entries(versions)) {
      const path = `/${name}/-/${version}.tgz`;
      if (!tarballs.has(path)) tarballs.set(path, await tarballOf({ "package.json": "{}", ...files }));
      const integrity = `sha512-${createHash("sha512").update(tarballs.get(path)).digest("base64")}`;
      document.versions[version] = {
        name,
        version,
        repository,
        ...manifest,
        dist: { tarball: origin + path, integrity, ...dist },
      };
      document.time[version] = `${date}T10:00:00.000Z`;
    }
    return document;
  }

  const server = await startServer(async ({ url, headers }) => {
    if (url.pathname === "/-/v1/search") {
      const names = Object.keys(packages).filter(
        (name) => name.includes(url.searchParams.get("text")) && !packages[name].token,
      );
      return {
        body: { objects: names.map((name) => ({ package: { name, description: packages[name].description } })) },
      };
    }
    const name = decodeURIComponent(url.pathname.slice(1).split("/-/")[0]);
    if (!Object.hasOwn(packages, name)) return { status: 404, body: { error: "Not found" } };
    const { token } = packages[name];
    if (token && headers.authorization !== `Bearer ${token}`) return { status: 401, body: { error: "Unauthorized" } };
    if (tarballs.has(url.pathname)) return { body: tarballs.get(url.pathname) };
    const body = await packument(name, packages[name], url.origin);
    return { headers: { "cache-control": `public, max-age=${maxAge}` }, body };
  });
  return Object.assign(server, { env: { npm_config_registry: server.url } });
}
