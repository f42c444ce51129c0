import { expect, test } from "vitest";
import { lockedIn, SAVED_AS, savedAs } from "../support/locked.ts";

const COMMIT = "0123456789abcdef0123456789abcdef01234567";
const OWN = "https://index.shop.example/simple";
const PYPROJECT = `[project]
name = "Shop"
dependencies = ["Wick_Oil[fast]>=1", "lamp @ git+https://example.com/lamp.git", "till"]
optional-dependencies = { all = ["shop[fast]"] }
[[tool.pdm.source]]
name = "own"
url = "${OWN}"
include_packages = ["til*"]
`;

const PROJECTS = {
  "Pipfile.lock": {
    Pipfile: '[packages]\nWick_Oil = "*"\nlamp = { git = "https://example.com/lamp.git" }\n[docs]\ntill = "*"\n',
    "Pipfile.lock": {
      _meta: {
        sources: [
          { name: "pypi", url: "https://pypi.org/simple" },
          { name: "own", url: OWN },
        ],
      },
      default: {
        "wick-oil": { version: "==1.2", index: "pypi" },
        lamp: { git: "https://example.com/lamp.git", ref: COMMIT },
        shop: { path: ".", editable: true },
      },
      develop: { soot: { version: "==0.1" } },
      docs: { till: { version: "==2.0", index: "own" } },
    },
  },
  "pdm.lock": {
    "pyproject.toml": PYPROJECT,
    "pdm.lock": `metadata = { lock_version = "4.5.0" }
package = [
  { name = "Wick_Oil", version = "1.2" },
  { name = "Wick_Oil", version = "1.2", extras = ["fast"] },
  { name = "lamp", version = "0.3", git = "https://example.com/lamp.git", revision = "${COMMIT}" },
  { name = "part", version = "1.0", path = "./part" },
  { name = "soot", version = "0.1" },
  { name = "till", version = "2.0" },
]`,
  },
  "pylock.toml": {
    "pyproject.toml": PYPROJECT,
    "pylock.toml": `lock-version = "1.0"
packages = [
  { name = "wick-oil", version = "1.2", index = "https://pypi.org/simple" },
  { name = "lamp", vcs = { type = "git", url = "https://example.com/lamp.git", commit-id = "${COMMIT}" } },
  { name = "shop", directory = { path = "." } },
  { name = "soot", version = "0.1", wheels = [{ url = "https://files.pythonhosted.org/soot.whl" }] },
  { name = "till", version = "2.0", wheels = [{ url = "${OWN}/till.whl" }] },
]`,
  },
};

const cases = Object.keys(PROJECTS).flatMap((name) => Object.keys(SAVED_AS).map((encoding) => [name, encoding]));

test.each(cases)("%s in %s gives direct, indirect, private and unpublished packages", async (name, encoding) => {
  const { direct, indirect, unlocked } = await lockedIn("pypi", savedAs(encoding, PROJECTS[name]));
  expect([direct, indirect, unlocked].map((all) => all.map((label) => label.replace(" @pypi.org", "")))).toEqual([
    ["lamp 0123456", "till 2.0 @index.shop.example", "wick-oil 1.2"],
    ["soot 0.1"],
    [],
  ]);
});

test.each(Object.keys(PROJECTS))("an empty %s is malformed, and no project without packages", async (name) => {
  await expect(lockedIn("pypi", { ...PROJECTS[name], [name]: "" })).rejects.toThrow(`${name} is malformed`);
});

test("without a pyproject.toml, all that pylock.toml holds is direct", async () => {
  const { direct, indirect } = await lockedIn("pypi", { "pylock.toml": PROJECTS["pylock.toml"]["pylock.toml"] });
  expect([direct.length, indirect]).toEqual([4, []]);
});
