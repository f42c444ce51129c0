import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ecosystems } from "../../src/ecosystems/index.ts";
import { readInstalled } from "../../src/ecosystems/npm/lockfiles/installed.ts";
import { createContext } from "../../src/io/context.ts";
import { filesOnDisk } from "../../src/io/project-files.ts";
import { folderMatcher } from "../../src/io/workspaces.ts";
import { lockfileNames, readLockfile } from "../../src/upgrades/lockfiles.ts";
import { isolatedEnv } from "../support/environment.ts";
import { scratch } from "../support/scratch.ts";
import { check } from "../support/seeded.ts";

// Each was written by its package manager, for a small project. Only the registry's address was changed.
const FIXTURES = fileURLToPath(new URL("../fixtures/lockfiles", import.meta.url));
const COMMIT = "0123456789abcdef0123456789abcdef01234567";
const context = createContext({ env: isolatedEnv() }, []);

function fixture(name) {
  const entries = readdirSync(join(FIXTURES, name), { recursive: true }).filter((path) => /\.\w+$/.test(path));
  return Object.fromEntries(
    entries.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(FIXTURES, name, path), "utf8")]),
  );
}

/** Direct ones as "workspace: alias=name@version", and the others as "name@version". A commit has a "#". */
function described({ dependencies, unlocked }) {
  const label = ({ name, version, isUnpublished }) => `${name}${isUnpublished ? "#" : "@"}${version}`;
  const asked = dependencies.filter(({ declared }) => declared);
  const direct = asked.map((found) => {
    const { workspace, alias } = found.declared;
    return `${workspace && `${workspace}: `}${alias === found.name ? "" : `${alias}=`}${label(found)}`;
  });
  const indirect = new Set(dependencies.map(label).filter((text) => !asked.map(label).includes(text)));
  return { direct: direct.sort(), indirect: [...indirect].sort(), unlocked };
}

async function readFrom(files) {
  for (const ecosystem of Object.values(ecosystems)) {
    const lockfile = await readLockfile(ecosystem, files);
    if (lockfile) return described(lockfile);
  }
}

const read = (files) => readFrom(filesOnDisk(scratch(files), context));
const locked = (direct, indirect = [], unlocked = []) => ({ direct: direct.toSorted(), indirect, unlocked });

const ROOT = ["@sindresorhus/is@0.7.0", "ms@2.0.0", "old-ms=ms@1.0.0"];
const APP = ["fdir@6.4.0", "ms@2.1.3", "picomatch@4.0.2"].map((text) => `packages/app: ${text}`);
const MONOREPO = locked([...ROOT, ...APP, "packages/lib: is-odd@3.0.1"], ["is-number@6.0.0"]);
const EXPECTED = {
  "npm-1": locked([...ROOT, "debug@4.3.4"], ["ms@2.1.2"]),
  ...Object.fromEntries(
    ["npm-2", "npm-3", "pnpm-6", "pnpm-9", "yarn-classic", "yarn-3", "yarn-4", "bun"].map((name) => [name, MONOREPO]),
  ),
  cargo: locked(["cli: wick@0.3.1", "shop: lantern@1.4.0", "shop: oil@2.0.0+spec-1.1"], ["wick@0.2.5"]),
  poetry: locked(["lantern-kit@1.4.0", "oil@2.0rc1"], ["wick@0.2.5"]),
  bundler: locked(["lantern@1.4.0", "oil@2.0.0.beta1"], ["wick@0.2.5"]),
  composer: locked(["acme/edge#0123456", "acme/lantern@1.4.0", "acme/oil@2.0.0"], ["acme/wick@0.2.5"]),
  go: locked(
    [
      "example.com/edge#0123456",
      "github.com/acme/lantern/v4@4.2.0",
      "github.com/acme/oil=github.com/fork/oil@1.0.1",
      "github.com/acme/old@3.1.0",
    ],
    ["github.com/acme/wick@0.2.5"],
  ),
};

describe.each(readdirSync(FIXTURES))("%s", (name) => {
  const files = fixture(name);
  const changed = (change) => Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text)]));

  test("gives the direct and the indirect packages", async () => {
    expect(await read(files)).toEqual(EXPECTED[name]);
  });

  test.each(["utf8", "utf16le"])("reads the same in %s with a mark and CRLF", async (encoding) => {
    expect(await read(changed((text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, encoding)))).toEqual(
      EXPECTED[name],
    );
  });

  test("refuses a merge conflict, and what is no lockfile", async () => {
    await expect(read(changed((text) => `<<<<<<< HEAD\n${text}`))).rejects.toThrow(/merge conflict/);
    await expect(read(changed(() => "Not found\n"))).rejects.toMatchObject({ code: "bad-lockfile" });
  });

  test("when damaged, is read or refused by name", async () => {
    const path = lockfileNames().find((candidate) => candidate in files);
    const place = fc.nat(files[path].length);
    const junk = fc.constantFrom("", "\n", '"', "{", "]", "null", ": ", "@", "(", "%", "[[", "*a", "__proto__");
    await check(
      fc.asyncProperty(place, fc.nat(60), junk, async (start, length, inserted) => {
        const damaged = {
          // An npm lockfile that loses its `packages` is read as version 1, which needs the manifest.
          "package.json": "{}",
          ...files,
          [path]: files[path].slice(0, start) + inserted + files[path].slice(start + length),
        };
        const project = {
          read: async (file) => damaged[file] ?? null,
          paths: async () => Object.keys(damaged),
          label: String,
        };
        const result = await readFrom(project).catch((error) => error);
        if (result instanceof Error)
          expect([result.code, result.message.split(" ")[0]]).toEqual(["bad-lockfile", path]);
        else expect(JSON.stringify(result)).not.toContain("undefined");
      }),
      60,
    );
  });
});

describe("shapes that the fixtures lack", () => {
  test("npm: git, an address with credentials, and a package that is not locked", async () => {
    const packages = {
      "": { dependencies: { a: "acme/a", b: "https://x.example/b.tgz", toString: "1", gone: "1" } },
      "node_modules/a": { version: "1.0.0", resolved: `git+ssh://git@x.example/acme/a.git#${COMMIT}` },
      "node_modules/b": { version: "1.0.0", resolved: "https://me:secret@x.example/b.tgz?token=secret" },
      "node_modules/toString": { version: "1.0.0" },
    };
    expect(await read({ "package-lock.json": { packages } })).toEqual(
      locked(["a#0123456", "b#b.tgz", "toString@1.0.0"], [], ["gone"]),
    );
  });

  test("npm: only version 1 may list nothing", async () => {
    const project = (lockfileVersion) => ({ "package.json": {}, "package-lock.json": { lockfileVersion } });
    expect(await read(project(1))).toEqual(locked([]));
    await expect(read(project(3))).rejects.toThrow(/package-lock.json .*lists no packages/);
  });

  test("pnpm: two documents, a catalog and git", async () => {
    const lock = `---
lockfileVersion: '9.0'
importers:
  .:
    configDependencies: {}
---
lockfileVersion: '9.0'
importers:
  .:
    dependencies:
      a: {specifier: 'catalog:', version: 1.10.0(@types/b@2.0.0(c@1.0.0))}
      g: {specifier: github:acme/g, version: 'https://x.example/acme/g/tar.gz/${COMMIT}'}
  docs: {}
packages:
  a@1.10.0: {}
  snake_case@1.0.0: {}
  'g@https://x.example/acme/g/tar.gz/${COMMIT}': {}
`;
    expect(await read({ "pnpm-lock.yaml": lock })).toEqual(locked(["a@1.10.0", "g#0123456"], ["snake_case@1.0.0"]));
  });

  test("pnpm: format 5", async () => {
    const lock =
      "lockfileVersion: 5.4\ndependencies:\n  a: 1.0.0_b@2.0.0\n  c: /@x/d/3.0.0\npackages:\n  /a/1.0.0_b@2.0.0: {}\n  /b/2.0.0: {}\n";
    expect(await read({ "pnpm-lock.yaml": lock })).toEqual(locked(["a@1.0.0", "c=@x/d@3.0.0"], ["b@2.0.0"]));
  });

  test("Yarn classic: an alias that shares its entry, and git", async () => {
    const files = {
      "package.json": { dependencies: { a: "^1.0.0", old: "npm:a@^1.0.0", g: "acme/g" } },
      "yarn.lock": `"old@npm:a@^1.0.0", a@^1.0.0:\n  version "1.2.0"\n\ng@acme/g:\n  version "1.0.0"\n  resolved "https://x.example/g/tar.gz/${COMMIT}"\n`,
    };
    expect(await read(files)).toEqual(locked(["a@1.2.0", "g#0123456", "old=a@1.2.0"]));
  });

  test("Yarn Berry: a patch, and a range that `resolutions` replaced", async () => {
    const lock = `__metadata:
  version: 8
"shop@workspace:.":
  resolution: "shop@workspace:."
  dependencies:
    a: "patch:a@npm%3A1.0.0#~/a.patch"
    b: "npm:^1.0.0"
"a@patch:a@npm%3A1.0.0#~/a.patch":
  resolution: "a@patch:a@npm%3A1.0.0#~/a.patch::version=1.0.0&hash=abc"
"b@npm:1.5.0":
  resolution: "b@npm:1.5.0::__archiveUrl=https%3A%2F%2Fx.example"
`;
    expect(await read({ "yarn.lock": lock })).toEqual(locked(["a@1.0.0", "b@1.5.0"]));
  });

  const berry = (wanted, copies) =>
    `__metadata:\n  version: 8\n"shop@workspace:.":\n  resolution: "shop@workspace:."\n  dependencies:\n    a: "${wanted}"\n${Object.entries(
      copies,
    )
      .map(([range, version]) => `"a@${range}":\n  resolution: "a@npm:${version}"\n`)
      .join("")}`;

  test.each([
    ["a resolution of its range", "npm:^2", { "a@npm:^2": "2.1.0", "a@npm:^1": "npm:^1" }],
    ["a resolution for its workspace", "npm:^1", { "shop/a": "2.1.0" }],
    ["a patch in a resolution", "npm:^2", { "a@^2": "patch:a@npm:2.1.0#./a.patch" }],
    ["a catalog", "catalog:", {}],
    ["a named catalog and a resolution", "catalog:next", { "a@npm:^3": "2.1.0" }],
  ])("Yarn Berry: %s, beside a second copy", async (_, wanted, resolutions) => {
    const files = {
      "yarn.lock": berry(wanted, { "npm:2.1.0": "2.1.0", "npm:^1": "1.0.0" }),
      "package.json": { resolutions: { "other/a": "npm:^1", ...resolutions } },
      ".yarnrc.yml": "catalog:\n  a: 2.1.0\ncatalogs:\n  next:\n    a: ^3\n",
    };
    expect(await read(files)).toEqual(locked(["a@2.1.0"], ["a@1.0.0"]));
  });

  const peers = { peerDependencies: { a: "^1", absent: "^1" } };

  test.each([
    { "package-lock.json": { packages: { "": peers, "node_modules/a": { version: "1.0.0" } } } },
    { "package-lock.json": { lockfileVersion: 1, dependencies: { a: { version: "1.0.0" } } } },
    { "bun.lock": { workspaces: { "": peers }, packages: { a: ["a@1.0.0", ""] } } },
    { "yarn.lock": 'a@^1:\n  version "1.0.0"\n' },
    { "yarn.lock": berry("^1", { "npm:^1": "1.0.0" }).replace("dependencies", "peerDependencies") },
  ])("a peer dependency is direct, and need not be locked (%#)", async (files) => {
    expect(await read({ "package.json": peers, ...files })).toEqual(locked(["a@1.0.0"]));
  });

  test.each([
    {
      "Gemfile.lock":
        "PATH\n  remote: .\n  specs:\n    own (1.0)\n      a (>= 1, < 2)\n\nGEM\n  specs:\n    a (1.0)\n      b\n    b (2.0)\n\nDEPENDENCIES\n  own!\n",
    },
    {
      "composer.json": {},
      "composer.lock": {
        packages: [
          { name: "own", version: "1.0", dist: { type: "path" }, require: { a: "*" } },
          { name: "a", version: "1.0", require: { b: "*" } },
          { name: "b", version: "2.0" },
        ],
      },
    },
    {
      "pyproject.toml": "[project]",
      "poetry.lock": `package = [{ name = "own", version = "1", source = { type = "directory" }, dependencies = { A = "*" } },
        { name = "a", version = "1.0" }, { name = "b", version = "2.0" }]\n[metadata]`,
    },
    {
      "requirements.txt":
        "-e .\na==1.0\n    # via\n    #   b\n    #   own\nb==2.0\n    # via\n    #   -c c.txt\n    #   A\n",
    },
    { "requirements.txt": "a==1.0  # via b, own (pyproject.toml:dev)\nb==2.0  # via a\n" },
  ])("what the project's own package asks for is direct (%#)", async (files) => {
    expect(await read(files)).toEqual(locked(["a@1.0"], ["b@2.0"]));
  });

  test("uv: groups, a name with two versions, git and a workspace", async () => {
    const entry = (name, version) =>
      `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = { registry = "https://x.example" }\n`;
    const lock = `version = 1
[[package]]
name = "shop"
source = { editable = "." }
dependencies = [{ name = "a", version = "2.0" }, { name = "lib" }]
[package.optional-dependencies]
fast = [{ name = "g" }]
[package.dev-dependencies]
dev = [{ name = "b" }]
[[package]]
name = "lib"
version = "0.1.0"
source = { virtual = "libs/lib" }
dependencies = [{ name = "a", version = "1.0" }]
[[package]]
name = "g"
version = "1.0"
source = { git = "https://x.example/g?rev=main#${COMMIT}" }
${entry("a", "1.0")}${entry("a", "2.0")}${entry("b", "3")}${entry("c", "4")}`;
    expect(await read({ "uv.lock": lock })).toEqual(locked(["a@2.0", "b@3", "g#0123456", "libs/lib: a@1.0"], ["c@4"]));
  });

  test("Poetry 2 names its direct packages under [project]", async () => {
    const pyproject =
      '[project]\ndependencies = ["Lantern.Kit (>=1,<2)"]\n[dependency-groups]\ndev = ["wick[x]>=0", { include-group = "a" }]\n';
    expect((await read({ ...fixture("poetry"), "pyproject.toml": pyproject })).direct).toEqual([
      "lantern-kit@1.4.0",
      "wick@0.2.5",
    ]);
  });

  test("requirements.txt", async () => {
    const files = {
      "requirements.txt": `# pins
--index-url https://x.example/simple
-r more/base.txt
-c constraints.txt
Lantern_Kit[fast, slow] == 1.4.0 ; python_version == "3.11"  # why
hashed==2.0 \\
    --hash=sha256:abc \\
    --hash=sha256:def
    # via -r requirements.in
below==3.0
    # via
    #   hashed
loose>=1 ; os_name == "nt"
line==1.*
held
g @ git+https://me:secret@x.example/g.git@${COMMIT}
-e git+https://x.example/e.git@v1#egg=e
-e .
./wheels/local.whl
`,
      "more/base.txt": "-r ../requirements.txt\nbase===1!2.0\n",
      "constraints.txt": "held==5.0\nunused==1.0\n",
    };
    const direct = ["base@1!2.0", "e#v1", "g#0123456", "hashed@2.0", "held@5.0", "lantern-kit@1.4.0"];
    expect(await read(files)).toEqual(locked(direct, ["below@3.0"], ["loose", "line"]));
    await expect(read({ "requirements.txt": "-r ../other.txt" })).rejects.toThrow(/not in the project/);
  });

  test("Bundler: platforms and git", async () => {
    const lock = `GIT\n  remote: https://x.example/g\n  revision: ${COMMIT}\n  specs:\n    g (1.0)\n\nGEM\n  specs:\n    a (1.2-aarch64-linux-gnu)\n      b (~> 1.0)\n\nDEPENDENCIES\n  a\n  g!\n`;
    expect(await read({ "Gemfile.lock": lock })).toEqual(locked(["a@1.2", "g#0123456"]));
  });

  test("node_modules", async () => {
    const root = scratch({
      "package.json": {
        workspaces: ["apps/*"],
        dependencies: { old: "npm:a@1", gone: "1", own: "file:own", g: "acme/g#v1" },
      },
      "node_modules/own/package.json": { name: "own", version: "1.0.0" },
      "node_modules/g/package.json": { name: "g", version: "1.0.0" },
      "apps/web/package.json": { dependencies: { a: "2" } },
      "apps/web/node_modules/a/package.json": { name: "a", version: "2.0.0" },
      "node_modules/old/package.json": { name: "a", version: "1.0.0", dependencies: { b: "1" } },
      "node_modules/b/package.json": { name: "b", version: "1.1.0", dependencies: { old: "npm:a@1" } },
    });
    const expected = locked(["apps/web: a@2.0.0", "g#g#v1", "old=a@1.0.0"], ["b@1.1.0"], ["gone"]);
    expect(described(await readInstalled(root, filesOnDisk(root, context)))).toEqual(expected);
  });
});

test("package.json's packageManager chooses among lockfiles", async () => {
  const files = { ...fixture("npm-1"), ...fixture("pnpm-9") };
  const open = (more) => readLockfile(ecosystems.npm, filesOnDisk(scratch({ ...files, ...more }), context));
  expect(await open()).toMatchObject({ name: "pnpm-lock.yaml", ignored: ["package-lock.json"] });
  expect(await open({ "package.json": { packageManager: "npm@11.0.0" } })).toMatchObject({
    name: "package-lock.json",
    ignored: [],
  });
});

test("an error never quotes the credentials in a file", async () => {
  const error = await read({ "package-lock.json": '{"resolved": https://me:secret@x.example' }).catch(
    (thrown) => thrown,
  );
  expect(error.message).toMatch(/^package-lock\.json is malformed: (?!.*secret)/);
});

test("workspace patterns", () => {
  const folders = ["apps/a", "apps/a/b", "libs/x/y", "libs/old", "tool", "other"];
  const matches = folderMatcher(["./{apps,none}/*", "libs/**", "!libs/old", "t*l/"]);
  expect(folders.filter(matches)).toEqual(["apps/a", "libs/x/y", "tool"]);
  expect(["p/a", "p/_b", "q/c", "q/old"].filter(folderMatcher(["p/[a-z]*", "q/!(old)"]))).toEqual(["p/a", "q/c"]);
  expect(() => folderMatcher(["*a".repeat(30)])).toThrow(/more than 6 wildcards/);
});

test.each(["pnpm-lock.yaml", "bun.lock", "package-lock.json", "uv.lock"])(
  "%s is refused when nested without end",
  async (name) => {
    const text = `${name === "uv.lock" ? "a = " : ""}${"[".repeat(100_000)}`;
    await expect(read({ [name]: text })).rejects.toMatchObject({ code: "bad-lockfile" });
  },
);

test.each([
  ["spaces at the ends of lines", /$/gm, "  "],
  ["tabs", / {2}/g, "\t"],
  ["non-breaking spaces", / /g, "\u00a0"],
])("Gemfile.lock is the same with %s", async (_, pattern, space) => {
  const text = fixture("bundler")["Gemfile.lock"].replace(pattern, space);
  expect(await read({ "Gemfile.lock": text })).toEqual(EXPECTED.bundler);
});
