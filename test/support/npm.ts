import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { isolatedEnv } from "./environment.ts";
import { scratch, writeFiles } from "./scratch.ts";
import { startServer } from "./server.ts";

/** Code of mixed sizes, some of it over a stream's chunk. A reader that skips entries badly passes on tiny files. */
const code = (folder) =>
  Array.from({ length: 20 }, (_, index) => [
    `${folder}/${index}.js`,
    "// code\n".repeat(index % 7 ? index * 40 : 9000),
  ]);

export async function tarballOf(files) {
  const entries = [...code("build"), ...Object.entries(files), ...code("lib")].map(([name, content]) => {
    const body = Buffer.from(content);
    return { header: { name: `package/${name}`, size: body.length }, body };
  });
  return gzipSync(await packTar(entries));
}

/** What `npm pack` makes of one of this project's installed packages, with `files` added to it. */
export async function packInstalled(name, files = {}) {
  const folder = scratch();
  cpSync(fileURLToPath(new URL(`../../node_modules/${name}`, import.meta.url)), folder, { recursive: true });
  const { files: _, scripts: __, ...manifest } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  writeFiles(folder, { ...files, "package.json": manifest });
  const args = ["pack", "--json", "--ignore-scripts"];
  const { stdout } = await promisify(execFile)("npm", args, { cwd: folder, env: isolatedEnv(), maxBuffer: 1 << 26 });
  const [{ filename, version, entryCount }] = JSON.parse(stdout);
  return { version, entryCount, tarball: readFileSync(join(folder, filename)) };
}

/**
 * An npm registry on loopback. Each package, by name, has `versions` (by number; `date`, its `tarball` or the `files`
 * for one, and anything else for its manifest) and may have `repository`, `description`, `latest` and the `token` that it needs.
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
    for (const [version, { date = "2024-01-02", files = {}, tarball, dist, ...manifest }] of Object.entries(versions)) {
      const path = `/${name}/-/${version}.tgz`;
      if (!tarballs.has(path)) tarballs.set(path, tarball ?? (await tarballOf({ "package.json": "{}", ...files })));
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
