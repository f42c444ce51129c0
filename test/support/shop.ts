import { release, startGitHub } from "./github.ts";
import { startNpm } from "./npm.ts";

/** A package-lock.json, from versions by name. Those in `indirect` are locked and not asked for. */
export function npmLock(direct, indirect = {}) {
  const installed = Object.entries({ ...direct, ...indirect }).map(([name, version]) => [
    `node_modules/${name}`,
    { version },
  ]);
  return { lockfileVersion: 3, packages: { "": { dependencies: direct }, ...Object.fromEntries(installed) } };
}

export const LOCKED = { lantern: "1.0.0", wick: "1.0.0", oil: "1.0.0", silent: "1.0.0", current: "1.0.0" };

/** A project with something of every kind to find. */
export const SHOP = {
  "package-lock.json": npmLock(LOCKED, { soot: "1.0.0" }),
  "src/app.js": 'import { Lamp } from "lantern";\n\nconst lamp = new Lamp();\nlamp.dim();\nlamp.flicker();\n',
};

const LANTERN_2 = `### Breaking changes

- Remove the \`soot\` option
- Remove \`Lamp#dim\` (#12), thanks @octocat

### Features

- Add colours`;

/** GitHub and npm, with newer versions of the shop's packages. */
export async function startShopServices() {
  const repositories = {
    lantern: [
      release("v2.0.0", LANTERN_2),
      release("v1.1.0", "### Deprecated\n\n- `flicker()` will go\n\n### Fixed\n\n- Fix a leak"),
      release("v1.0.1", "- Fix a typo"),
    ],
    wick: [release("v2.0.0", "### Breaking changes\n\n- Remove `trim`\n- Remove `cut`\n- Remove `snip`")],
    oil: [release("v1.0.1", "### Security\n\n- Escape the label")],
    soot: [release("v1.1.0", "- Add more")],
  };
  const published = (name, versions) => [
    name,
    { repository: `github:acme/${name}`, versions: { "1.0.0": {}, ...versions } },
  ];
  const [github, npm] = await Promise.all([
    startGitHub(
      Object.fromEntries(Object.entries(repositories).map(([name, releases]) => [`acme/${name}`, { releases }])),
    ),
    startNpm(
      Object.fromEntries([
        published("lantern", {
          "1.0.1": {},
          "1.1.0": {},
          "3.0.0-beta.1": {},
          "2.0.0": { type: "module", engines: { node: ">=20" } },
        }),
        published("wick", { "2.0.0": {} }),
        published("oil", { "1.0.1": {} }),
        published("soot", { "1.1.0": {} }),
        published("silent", { "1.1.0": {} }),
        published("current", {}),
      ]),
    ),
  ]);
  return { github, npm, env: { ...github.env, ...npm.env } };
}
