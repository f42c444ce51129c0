import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { packTar } from "modern-tar";
import { CLI, median, print, printRatio } from "../measure.js";

const PEAK_MEMORY = new URL("../peak-memory.js", import.meta.url).href;
const DELAY = 50;
const ROUNDS = 9;

// Eighty packages have a repository each, and twenty share one. Each has 30 releases, and is 5 behind.
const NAMES = Array.from({ length: 100 }, (_, index) => (index < 80 ? `solo-${index}` : `@family/part-${index}`));
const VERSIONS = Array.from({ length: 30 }, (_, index) => `${1 + Math.floor(index / 9)}.${index % 9}.0`);
const LOCKED = VERSIONS.at(-6);
const repositoryOf = (name) => (name.startsWith("@") ? "family" : name);

function notes(version) {
  const items = (text) => [1, 2, 3].map((number) => `- ${text} ${number} of ${version} (#${number}42)`).join("\n");
  const breaking = version.endsWith(".0.0") ? "### Breaking changes\n\n- Remove `legacyMode()`\n\n" : "";
  return `${breaking}### Features\n\n${items("Add the option")}\n\n### Bug fixes\n\n${items("Fix the crash")}\n`;
}

const CHANGELOG = VERSIONS.toReversed()
  .map((version) => `## ${version}\n\n${notes(version)}`)
  .join("\n");

function gitHubReply(url) {
  const [, repository, rest] = /^\/repos\/acme\/([^/]+)\/(.*)/.exec(url.pathname);
  if (rest.endsWith(".md")) return { body: CHANGELOG };
  if (rest.startsWith("git/trees")) return { body: { tree: [{ path: "CHANGELOG.md", type: "blob" }] } };
  if (rest.startsWith("contents")) return { body: [{ name: "CHANGELOG.md", type: "file" }] };
  const prefixes = repository === "family" ? NAMES.slice(80).map((name) => `${name}@`) : ["v"];
  const page = Number(url.searchParams.get("page") ?? 1);
  const tags = prefixes.flatMap((prefix) => VERSIONS.map((version) => [prefix + version, version]));
  const link = (number, relation) => `<${url.origin}${url.pathname}?per_page=100&page=${number}>; rel="${relation}"`;
  const last = Math.ceil(tags.length / 100);
  return {
    headers: page < last ? { link: `${link(page + 1, "next")}, ${link(last, "last")}` } : {},
    body: tags.slice(100 * (page - 1), 100 * page).map(([tag_name, version]) => ({ tag_name, body: notes(version) })),
  };
}

function npmReply(url, tarball) {
  if (url.pathname.endsWith(".tgz")) return { body: tarball };
  const name = decodeURIComponent(url.pathname.slice(1));
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
  const manifest = (version) => ({
    repository: `acme/${repositoryOf(name)}`,
    dist: { tarball: `${url.origin}/${name}-${version}.tgz`, integrity },
  });
  const versions = Object.fromEntries(VERSIONS.map((version) => [version, manifest(version)]));
  return { body: { name, "dist-tags": { latest: VERSIONS.at(-1) }, versions } };
}

/** Every fifth package has an advisory that the upgrade fixes. */
function osvReply(url, body) {
  if (!body) return { body: { id: url.pathname.split("/").pop(), database_specific: { severity: "HIGH" } } };
  const results = JSON.parse(body).queries.map(({ package: { name }, version }) => {
    const index = NAMES.indexOf(name);
    return version === LOCKED && index % 5 === 0 ? { vulns: [{ id: `GHSA-${index}`, modified: "2025-01-01" }] } : {};
  });
  return { body: { results } };
}

/** GitHub, npm and OSV in one server, which notes every request. GitHub answers `quota` of them. */
async function startServices() {
  const file = Buffer.from(CHANGELOG);
  const tarball = gzipSync(
    await packTar([{ header: { name: "package/CHANGELOG.md", size: file.length }, body: file }]),
  );
  const services = { requests: [], quota: Infinity };
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, services.url);
    const sent = await text(request);
    services.requests.push({ url: url.href, ...(sent && { method: "POST", body: sent }) });
    const isGitHub = url.pathname.startsWith("/repos/");
    const refusal = isGitHub && services.quota-- <= 0 && { status: 403, headers: { "retry-after": "1800" }, body: "" };
    const waiting = sleep(DELAY);
    const other = () => (url.pathname.startsWith("/v1/") ? osvReply(url, sent) : npmReply(url, tarball));
    const { status = 200, headers, body } = refusal || (isGitHub ? gitHubReply(url) : other());
    await waiting;
    response
      .writeHead(status, headers)
      .end(typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(services, { server, url: `http://127.0.0.1:${server.address().port}` });
}

function writeProject(folder) {
  mkdirSync(folder);
  const dependencies = Object.fromEntries(NAMES.map((name) => [name, LOCKED]));
  const installed = Object.fromEntries(NAMES.map((name) => [`node_modules/${name}`, { version: LOCKED }]));
  writeFileSync(
    join(folder, "package-lock.json"),
    JSON.stringify({ packages: { "": { dependencies }, ...installed } }),
  );
  for (const [index, name] of NAMES.entries())
    writeFileSync(join(folder, `${index}.js`), `import { legacyMode } from "${name}";\n${"work(1, 2);\n".repeat(100)}`);
  return folder;
}

export async function measure(scratch) {
  const [services, cwd] = [await startServices(), writeProject(join(scratch, "project"))];
  // The compiler has a suite of its own.
  async function review(cache, ...flags) {
    const env = {
      PATH: process.env.PATH,
      HOME: scratch,
      CHANGELENS_CACHE_DIR: join(scratch, cache),
      GITHUB_API_URL: services.url,
      OSV_API_URL: services.url,
      npm_config_registry: services.url,
    };
    const args = ["--import", PEAK_MEMORY, CLI, "upgrades", "--no-type-check", "--format", "json", ...flags];
    const started = performance.now();
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd, env, maxBuffer: Infinity });
    const time = performance.now() - started;
    const { upgrades } = JSON.parse(stdout);
    const complete = upgrades.filter(({ mentions, report }) => mentions.length > 0 && report.releases.length === 5);
    if (complete.length !== NAMES.length) throw new Error(`Only ${complete.length} packages were reviewed in full.`);
    return {
      time,
      upgrades,
      memory: Number(/peak (\d+)/.exec(stderr)[1]) / 1024,
      requests: services.requests.splice(0),
    };
  }

  try {
    const [runs, bare] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      bare.push(await review(`bare-${round}`, "--no-advisories"));
      runs.push(await review(`cache-${round}`));
    }
    const advised = runs[0].upgrades.filter(({ advisories }) => advisories.length > 0);
    if (advised.length !== NAMES.length / 5) throw new Error(`${advised.length} packages got an advisory.`);
    const again = await review(`cache-${ROUNDS - 1}`);
    const { requests } = runs[0];
    const started = performance.now();
    for (const { url, ...options } of requests) await (await fetch(url, options)).arrayBuffer();
    const times = [median(runs.map(({ time }) => time)), performance.now() - started];
    printRatio(`100 packages, against their ${requests.length} requests one after another`, times, 0.2);
    printRatio("  against the same without advisories", [times[0], median(bare.map(({ time }) => time))], 1.1);
    print("  its peak memory", Math.max(...runs.map(({ memory }) => memory)), " MB", { most: 300 });
    const listings = requests.filter(({ url }) => url.endsWith("/family/releases?per_page=100"));
    print("  times that 20 packages listed their one repository", listings.length, "", { most: 1 });
    print("  requests of a second run", again.requests.length, "", { most: 0 }, `in ${again.time.toFixed(0)} ms`);

    services.quota = 120;
    const { upgrades } = await review("cache-limited");
    const named = upgrades.filter(({ report }) => report.warnings.some(({ code }) => code === "from-tarball"));
    print("  with GitHub's limit reached midway, packages said to come from tarballs", named.length, "", { least: 1 });
  } finally {
    services.server.closeAllConnections();
    services.server.close();
  }
}
