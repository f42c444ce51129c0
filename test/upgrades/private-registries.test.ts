import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ecosystems } from "../../src/ecosystems/index.ts";
import { createContext } from "../../src/io/context.ts";
import { filesOnDisk } from "../../src/io/project-files.ts";
import { withHttp } from "../../src/sources/online.ts";
import { upgrades } from "../../src/upgrades/index.ts";
import { readLockfile } from "../../src/upgrades/lockfiles.ts";
import { rowOf } from "../../src/upgrades/render/summary.ts";
import { isolatedEnv } from "../support/environment.ts";
import { createRepo } from "../support/git.ts";
import { startNpm } from "../support/npm.ts";
import { startRegistry } from "../support/registries.ts";
import { scratch } from "../support/scratch.ts";

const OWN = "https://me:secret@own.example/";
const goMod = (path, version) => ({ "go.mod": `module shop\nrequire ${path} v${version}\n` });

async function only(files, env, options) {
  return (await upgrades({ cwd: scratch(files), env: isolatedEnv(env), ...options })).upgrades[0];
}

describe("a private package", () => {
  const npmLock = (resolved) => ({
    "package-lock.json": {
      packages: { "": { dependencies: { "@acme/a": "1" } }, "node_modules/@acme/a": { version: "1.0.0", resolved } },
    },
  });
  const composer = (entry, repositories) => ({
    "composer.json": { require: { "acme/a": "*" }, repositories },
    "composer.lock": { packages: [{ name: "acme/a", version: "1.0.0", ...entry }] },
  });
  const tarball = `${OWN}a-1.0.0.tgz`;

  /** Only the check, which makes no request, as it runs when no other registry is configured. */
  async function checkAlone(files) {
    const { npm_config_registry, PACKAGIST_API_URL, ...env } = isolatedEnv();
    const online = withHttp(createContext({ cwd: scratch(files), env, offline: true }, []));
    const ecosystem = "composer.lock" in files ? ecosystems.composer : ecosystems.npm;
    const { dependencies } = await readLockfile(ecosystem, filesOnDisk(online.cwd, online));
    const { name, registry } = dependencies.find(({ declared }) => declared);
    return ecosystem.checkRegistry(name, registry, online);
  }

  test.each([
    [".yarnrc.yml", `npmScopes:\n  acme:\n    npmRegistryServer: "${OWN}"\n`],
    [".yarnrc", `"@acme:registry" "${OWN}"\n`],
    ["bunfig.toml", `[install.scopes]\nacme = { url = "${OWN}" }\n`],
    ["pnpm-workspace.yaml", `registries:\n  "@acme": ${OWN}\n`],
  ])("of a scope in %s is not sent to npm's general registry", async (name, content) => {
    const npm = await startNpm({ "@acme/a": { versions: { "1.0.0": {}, "9.0.0": {} } } });
    const upgrade = await only({ ...npmLock(), [name]: content }, npm.env);
    expect(upgrade.problem.message).toBe("@acme/a comes from a registry of its own, at own.example.");
    expect([rowOf(upgrade).remarks, npm.requests]).toEqual(["private registry", []]);
    expect((await only({ ...npmLock(), [name]: content, ".npmrc": `@acme:registry=${npm.url}` })).to).toBe("9.0.0");
  });

  test.each([
    { ...npmLock(), ".yarnrc.yml": `npmRegistryServer: "${OWN}"` },
    npmLock(tarball),
    { "package.json": { dependencies: { a: "1" } }, "yarn.lock": `a@1:\n  version "1.0.0"\n  resolved "${tarball}"\n` },
    { "bun.lock": { workspaces: { "": { dependencies: { a: "1" } } }, packages: { a: ["a@1.0.0", tarball] } } },
    {
      "pnpm-lock.yaml": `lockfileVersion: '9.0'\ndependencies: {a: 1.0.0}\npackages:\n  a@1.0.0:\n    resolution: {tarball: '${tarball}'}\n`,
    },
    composer({ "notification-url": OWN }),
    composer({ source: { url: OWN } }, { own: { type: "vcs", url: OWN }, "packagist.org": false }),
  ])("is not sent to the public registry (%#)", async (files) => {
    await expect(checkAlone(files)).rejects.toThrow(/registry of its own, at own\.example\.$/);
  });

  test.each([
    { ...npmLock(), ".yarnrc.yml": `npmScopes:\n  other:\n    npmRegistryServer: "${OWN}"\n`, ".yarnrc": "" },
    npmLock("https://registry.yarnpkg.com/a-1.0.0.tgz"),
    composer({ "notification-url": "https://packagist.org/downloads/" }, [{ type: "composer", url: OWN }]),
  ])("does not hold back a public one (%#)", async (files) => {
    await expect(checkAlone(files)).resolves.toBeUndefined();
  });

  test("named with `go env -w` is not sent to the proxy", async () => {
    const proxy = await startRegistry("go", { "own.example/a/b": { versions: ["1.0.0", "9.0.0"] } });
    const host = await startRegistry("go", {});
    const GOENV = join(scratch({ env: "GOFLAGS=-mod=mod\nGOPRIVATE=x.example,*.example/a\n" }), "env");
    const upgrade = await only(goMod("own.example/a/b", "1.0.0"), { ...host.env, GOPROXY: proxy.url, GOENV });
    expect([rowOf(upgrade).remarks, proxy.requests]).toEqual(["private registry", []]);
  });
});

describe("a Go module", () => {
  const path = "github.com/acme/a";

  test.each([
    [
      ["1.5.2", "11.0.0+incompatible"],
      { "1.5.2": "retract (\n\t[v1.0.0, v12.0.0+incompatible] // old\n)\n" },
      "0.35.0",
    ],
    [[], { "0.35.0": "retract v0.35.0\n" }, "0.34.0"],
    [["2.0.0+incompatible"], { "0.35.0": "go 1.22\n" }, "0.35.0"],
    [["2.0.0+incompatible"], {}, "2.0.0"],
  ])("with %j and %j goes to %s", async (more, goMods, expected) => {
    const proxy = await startRegistry("go", { [path]: { versions: [...more, "0.33.0", "0.34.0", "0.35.0"], goMods } });
    expect((await only(goMod(path, "0.33.0"), proxy.env, { target: "latest" })).to).toBe(expected);
  });

  test.each([
    ["1.4.1-0.20240301101010-0123456789ab", "1.2.0", "downgraded"],
    ["1.4.1-0.20240301101010-0123456789ab", "1.4.0", "downgraded"],
    ["1.4.1-0.20240301101010-0123456789ab", "1.4.1", "no notes"],
    ["0.0.0-20240301101010-0123456789ab", "0.0.0-20230301101010-abcdef012345", "downgraded, no notes"],
    ["0.0.0-20230301101010-abcdef012345", "0.0.0-20240301101010-0123456789ab", "no notes"],
  ])("from %s to %s: %s", async (from, to, remarks) => {
    const repo = createRepo();
    repo.commit("Lock", { files: goMod(path, from) });
    repo.commit("Move", { files: goMod(path, to) });
    const review = await upgrades({ cwd: repo.path, env: isolatedEnv(), since: "HEAD~1" });
    expect(review.upgrades.map((upgrade) => rowOf(upgrade).remarks)).toEqual([remarks]);
  });
});
