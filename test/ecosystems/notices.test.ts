import { expect, test } from "vitest";
import { manifestNotices } from "../../src/ecosystems/npm/notices.ts";

function noticed(before, after) {
  const versions = [before, after].map((manifest, index) => ({ version: `${index + 1}.0.0`, manifest }));
  return manifestNotices(...versions).map(({ kind, category }) => `${kind} ${category}`);
}

test.each([
  [">=14", ">=18", true],
  [undefined, ">=18", true],
  [">=18", "^18 || >=20", true],
  ["^18.0.0 || >=20", "^18.18.0 || >=20", true],
  [">=18", ">= 18.0.0", false],
  [">=18", ">=16", false],
  [">=18", "^18 || ^19 || >=20", false],
  [">=18", undefined, false],
  [undefined, "*", false],
  [undefined, ">=0.10.0", false],
])("engines.node from %s to %s is raised: %s", (was, is, isRaised) => {
  expect(noticed({ engines: { node: was } }, { engines: { node: is } })).toEqual(isRaised ? ["engines breaking"] : []);
});

test.each([
  [{ a: "^1" }, { a: "^2" }, {}, ["peers breaking"]],
  [{}, { a: "^1" }, {}, ["peers breaking"]],
  [{ a: "^1" }, { a: "^1 || ^2" }, {}, ["peers dependencies"]],
  [{}, { a: "^1" }, { a: { optional: true } }, ["peers dependencies"]],
  [{ a: "^1" }, {}, {}, ["peers dependencies"]],
  [{ a: "^1" }, { a: "^1" }, {}, []],
])("peers from %j to %j", (was, is, peerDependenciesMeta, expected) => {
  expect(noticed({ peerDependencies: was }, { peerDependencies: is, peerDependenciesMeta })).toEqual(expected);
});

test.each([
  [{ type: "module" }, true],
  [{ type: "module", exports: "./index.js" }, true],
  [{ type: "module", exports: { ".": { types: "./a.d.ts", default: "./a.js" } } }, true],
  [{ exports: { import: "./a.mjs" } }, true],
  [{ type: "module", exports: { ".": { import: "./a.js", require: "./a.js" } } }, true],
  [{ type: "module", main: "a.cjs" }, false],
  [{ type: "module", exports: { ".": { import: "./a.js", default: "./a.cjs" } } }, false],
  [{ type: "module", exports: { import: "./esm/a.js", require: { default: "./commonjs/a.js" } } }, false],
  [{ exports: { "./a": "./a.js" } }, false],
])("%j is ESM only: %s", (manifest, isEsmOnly) => {
  expect(noticed({ main: "index.js" }, manifest)).toEqual(isEsmOnly ? ["esm-only breaking"] : []);
  expect(noticed({ type: "module" }, manifest)).toEqual([]);
});
