// This project's own source, with ten of its libraries upgraded from the major version before.
import { execFile, execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { CLI, median, node, peakMemory, print, printRatio, time } from "../measure.js";

const ROOT = resolve(import.meta.dirname, "../..");
const TARBALLS = join(ROOT, "node_modules/.cache/changelens-bench");
const MAX_MEGABYTES = 1024;
const OLDER = {
  commander: "13.1.0",
  "date-fns": "3.6.0",
  diff: "8.0.2",
  hono: "3.12.12",
  htmlparser2: "10.0.0",
  ignore: "6.0.2",
  "lru-cache": "10.4.3",
  "p-limit": "6.2.0",
  "string-width": "7.2.0",
  valibot: "0.42.1",
};

const LOCK = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
const lockedVersion = (name) => LOCK.packages[`node_modules/${name}`].version;

function tarballOf(name, version) {
  const path = join(TARBALLS, `${name}-${version}.tgz`);
  mkdirSync(TARBALLS, { recursive: true });
  if (!existsSync(path)) execSync(`npm pack --silent --ignore-scripts ${name}@${version}`, { cwd: TARBALLS });
  return readFileSync(path);
}

/** A registry of both versions of each. */
async function startRegistry() {
  const replies = new Map();
  const server = createServer(({ url }, response) =>
    response.writeHead(replies.has(url) ? 200 : 404).end(replies.get(url)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  for (const [name, older] of Object.entries(OLDER)) {
    const versions = [older, lockedVersion(name)].map((version) => {
      const [path, tarball] = [`/${name}/-/${version}.tgz`, tarballOf(name, version)];
      replies.set(path, tarball);
      const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
      return [version, { dist: { tarball: url + path, integrity } }];
    });
    const latest = lockedVersion(name);
    replies.set(`/${name}`, JSON.stringify({ name, "dist-tags": { latest }, versions: Object.fromEntries(versions) }));
  }
  return { server, url };
}

/** A copy whose last commit locks the older versions. */
function writeProject(cwd) {
  for (const path of ["src", "tsconfig.json", "package.json", ".gitignore"])
    cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  const older = structuredClone(LOCK);
  for (const [name, version] of Object.entries(OLDER)) older.packages[`node_modules/${name}`].version = version;
  writeFileSync(join(cwd, "package-lock.json"), JSON.stringify(older));
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Bench", "-c", "user.email=bench@example.com", ...args], { cwd });
  git("init", "--quiet");
  git("add", "--all");
  git("commit", "--quiet", "--message", "Lock the older versions");
  writeFileSync(join(cwd, "package-lock.json"), JSON.stringify(LOCK));
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"), "junction");
  return cwd;
}

export async function measure(scratch) {
  const [{ server, url }, cwd] = [await startRegistry(), writeProject(join(scratch, "project"))];
  const env = { PATH: process.env.PATH, HOME: scratch, GITHUB_API_URL: url, npm_config_registry: url };
  const review = [CLI, "upgrades", "--since", "HEAD", "--no-advisories", "--format", "json"];
  async function run(flags, more) {
    const options = { cwd, env: { ...env, ...more }, maxBuffer: Infinity };
    return JSON.parse((await promisify(execFile)(process.execPath, [...review, ...flags], options)).stdout);
  }
  const checkedIn = ({ upgrades }) => upgrades.filter(({ typeCheck }) => typeCheck.checked).length;
  try {
    print("real upgrades of this project that were type-checked", checkedIn(await run([])), "", { least: 10 });
  } finally {
    server.close();
  }

  const [checked, unchecked] = [node(...review, "--offline"), node(...review, "--offline", "--no-type-check")];
  const tsc = node(join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit");
  const rounds = Array.from({ length: 7 }, () => time([checked, unchecked, tsc], { rounds: 1, cwd, env }));
  const added = median(rounds.map(([whole, rest]) => whole - rest));
  printRatio(
    "  the time that the check adds, against tsc --noEmit",
    [added, median(rounds.map((round) => round[2]))],
    1.5,
  );

  const room = Math.floor(MAX_MEGABYTES - peakMemory(checked, { cwd, env }));
  const capped = await run(["--offline"], { CHANGELENS_TYPE_CHECK_MB: String(room) });
  print(`  checked with ${MAX_MEGABYTES} MB for all processes`, checkedIn(capped), "", { least: 10 });

  // A compiler that was started could not keep this limit, and would leave a warning.
  execFileSync("git", ["rm", "-r", "--quiet", "src"], { cwd });
  const { warnings } = await run(["--offline"], { CHANGELENS_TYPE_CHECK_SECONDS: "0.001" });
  const started = warnings.filter(({ code }) => code === "type-check").length;
  print("  compilers started when nothing that moved is imported", started, "", { most: 0 });
}
