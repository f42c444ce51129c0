// Installs the package as its users do, from a tarball and from git, and tries each thing that it ships.
import assert from "node:assert/strict";
import { execFile, execFileSync, execSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

const MAX_MEGABYTES = 60;
const CLOSED = "http://127.0.0.1:2";
const IDENTITY = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];

const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.keys(exports)
  .filter((name) => exports[name].require)
  .map((name) => `changelens${name.slice(1)}`);
const scratch = mkdtempSync(join(tmpdir(), "changelens-install-"));
const services = { GITHUB_API_URL: CLOSED, OSV_API_URL: CLOSED, npm_config_registry: CLOSED };
const env = { PATH: process.env.PATH, HOME: scratch, ...services };

// Through a shell, since npm is a script on Windows.
const npm = (command, cwd) => execSync(`npm ${command} 2>&1`, { cwd, encoding: "utf8" });

function megabytesIn(folder) {
  const entries = readdirSync(folder, { recursive: true }).map((path) => statSync(join(folder, path)));
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0) / 1e6;
}

async function checkServer(cli, cwd) {
  const server = spawn(process.execPath, [cli, "serve", "--port", "0"], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const url = /http:\S+/.exec(await once(createInterface(server.stdout), "line"))[0];
    const text = async (path) => (await fetch(url + path)).text();
    assert.match(await text(/\/assets\/[^"]+\.js/.exec(await text("/"))[0]), /Filter changes/);
    assert.match(await text("/api/compare?source=CHANGELOG.md"), /drops-runtime/);
  } finally {
    server.kill();
    await once(server, "close");
  }
}

/** The old version is installed, and the new one comes from a registry on loopback. */
async function checkTypeCheck(cli) {
  const cwd = mkdtempSync(join(scratch, "project"));
  const write = (path, content) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), typeof content === "string" ? content : JSON.stringify(content));
  };
  for (const [folder, version, type] of [
    ["node_modules/wick", "1.0.0", "number"],
    ["node_modules/.next", "2.0.0", "string"],
  ]) {
    write(`${folder}/package.json`, { name: "wick", version });
    write(`${folder}/index.d.ts`, `export function trim(length: ${type}): void;`);
  }
  write("app.ts", 'import { trim } from "wick";\ntrim(1);\n');
  write("package-lock.json", {
    packages: { "": { dependencies: { wick: "1.0.0" } }, "node_modules/wick": { version: "1.0.0" } },
  });
  npm("pack", join(cwd, "node_modules/.next"));
  const tarball = readFileSync(join(cwd, "node_modules/.next/wick-2.0.0.tgz"));
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
  const server = createServer(({ url, headers }, response) => {
    const versions = { "1.0.0": {}, "2.0.0": { dist: { tarball: `http://${headers.host}/wick.tgz`, integrity } } };
    response.end(
      url === "/wick" ? JSON.stringify({ name: "wick", "dist-tags": { latest: "2.0.0" }, versions }) : tarball,
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const options = { cwd, env: { ...env, npm_config_registry: `http://127.0.0.1:${server.address().port}` } };
    assert.match((await promisify(execFile)(process.execPath, [cli, "upgrades"], options)).stdout, /breaks 1 line/);
  } finally {
    server.close();
  }
}

async function check(kind, specifier) {
  const cwd = mkdtempSync(join(scratch, kind));
  const run = (program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8" });
  writeFileSync(join(cwd, "package.json"), "{}");
  writeFileSync(join(cwd, "CHANGELOG.md"), "## 2.0.0\n- Drop Node 16\n");
  assert.doesNotMatch(npm(`install --no-audit --no-fund "${specifier}"`, cwd), /EBADENGINE/);
  const size = megabytesIn(join(cwd, "node_modules"));
  assert.ok(size <= MAX_MEGABYTES, `The install takes ${size} MB.`);

  const cli = join(cwd, "node_modules/changelens", bin.changelens);
  assert.match(npm("exec --offline -- changelens compare CHANGELOG.md", cwd), /Breaking changes \(1\)/);
  run("git", "init", "--quiet");
  run("git", ...IDENTITY, "commit", "--allow-empty", "--message", "feat: a dimmer");
  assert.match(run(process.execPath, cli, "generate"), /a dimmer/i);
  await checkServer(cli, cwd);
  await checkTypeCheck(cli);

  npm("install --no-audit --no-fund react", cwd);
  for (const entry of entries) run(process.execPath, "-e", `require("${entry}"); import("${entry}")`);
  const imported = `import("./CHANGELOG.md", { with: { type: "changelog" } }).then((notes) => console.log(notes.default))`;
  assert.match(run(process.execPath, "--import", "changelens/register", "-e", imported), /Drop Node 16/);
  console.log(
    `From ${kind}: ${size.toFixed(1)} MB; compare, generate, serve, the type check and ${entries.length} entries work.`,
  );
}

try {
  npm(`pack --pack-destination "${scratch}"`);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  execSync(`publint run --strict "${tarball}"`, { stdio: "inherit" });
  // The stylesheet and the ambient declarations are not modules.
  execSync(`attw --format ascii --no-summary --exclude-entrypoints react.css imports -- "${tarball}"`, {
    stdio: "inherit",
  });
  await check("tarball", tarball);
  await check("git", `git+${pathToFileURL(process.cwd())}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
