import { release, startGitHub } from "./github.ts";
import { startNpm } from "./npm.ts";

/** A version of a package with these declarations. Its code fails if anything runs it. */
function typed(name, version, declarations, manifest = {}) {
  const files = {
    "package.json": JSON.stringify({ name, version, main: "index.js", ...manifest }),
    "index.js": "throw new Error('The package was run.');",
    ...(declarations && { "index.d.ts": declarations }),
  };
  return { ...manifest, files };
}

const PACKAGES = {
  lantern: {
    "1.0.0": [
      `export function light(): void; export function dim(): void; export function flicker(): void;
       export function open(): { size: number };`,
    ],
    "2.0.0": [
      `export function light(colour: string): void;
       /** @deprecated Use pulse. */
       export function flicker(): void;
       export function open(): { width: number };`,
    ],
  },
  wick: {
    "1.0.0": ["export function trim(length: number): void;"],
    "1.0.1": ["export function trim(length: number, twice?: boolean): void;"],
    "2.0.0": ["export function trim(length: string): void;"],
  },
  stove: {
    "1.0.0": ['export * from "burner";', { dependencies: { burner: "^1.0.0" } }],
    "2.0.0": ['export * from "burner";', { dependencies: { burner: "^2.0.0" } }],
  },
  burner: { "1.0.0": ["export const heat: number;"], "2.0.0": ["export const warmth: number;"] },
  smoke: { "1.0.0": ["declare global { const smoke: number }\nexport {};"] },
  plain: { "1.0.0": [], "2.0.0": [] },
  "@types/plain": { "1.0.0": ["export function go(): void;"], "2.0.0": ["export function start(): void;"] },
  modern: { "1.0.0": ["export const id: string;"], "2.0.0": ["export const id: string;", { type: "module" }] },
};

const NOTES = "### Breaking changes\n\n- Remove `dim()`\n- `light()` needs a colour\n\n### Deprecated\n\n- `flicker()`";

/** GitHub and npm, with packages whose declarations change. Only lantern has notes. */
export async function startTypedServices(notes = NOTES) {
  const published = Object.entries(PACKAGES).map(([name, versions]) => [
    name,
    {
      repository: name === "lantern" ? "github:acme/lantern" : undefined,
      versions: Object.fromEntries(
        Object.entries(versions).map(([version, parts]) => [version, typed(name, version, ...parts)]),
      ),
    },
  ]);
  const [github, npm] = await Promise.all([
    startGitHub({ "acme/lantern": { releases: [release("v2.0.0", notes), release("v1.0.0")] } }),
    startNpm(Object.fromEntries(published)),
  ]);
  return { github, npm, env: { ...github.env, ...npm.env } };
}

/** The files that installing a version would give. */
export function installedFiles(name, version) {
  const { files } = typed(name, version, ...PACKAGES[name][version]);
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`node_modules/${name}/${path}`, text]));
}
