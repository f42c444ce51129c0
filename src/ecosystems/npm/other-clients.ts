import { join } from "node:path";
import { parse as parseToml } from "smol-toml";
import * as v from "valibot";
import { badOption } from "../../core/model/errors.ts";
import type { Context } from "../../io/context.ts";
import { filesNamed, foldersAbove } from "../../io/folders.ts";
import { readText } from "../../io/read-text.ts";
import { parseYaml } from "../../io/yaml.ts";

/** A scope such as `@acme`, or "" for all other packages, with the address of its registry. */
type Setting = [scope: string, address: string | undefined];

const text = v.fallback(v.optional(v.string()), undefined);
const byScope = <Value>(value: v.GenericSchema<unknown, Value>): v.GenericSchema<unknown, Record<string, Value>> =>
  v.optional(v.fallback(v.record(v.string(), value), {}), {});
const scopeOf = (key: string): string => key.replace(/^@?/, "@");

const yarnServer = v.object({ npmRegistryServer: text });
const yarnrc = v.object({ ...yarnServer.entries, npmScopes: byScope(v.fallback(yarnServer, {})) });
const pnpmWorkspace = v.object({ registry: text, registries: byScope(text) });
const bunRegistry = v.union([
  v.string(),
  v.pipe(
    v.object({ url: text }),
    v.transform(({ url }) => url),
  ),
]);
const bunfig = v.object({
  install: v.optional(v.object({ registry: v.optional(bunRegistry), scopes: byScope(bunRegistry) }), { scopes: {} }),
});

function fromYarnBerry(content: string): Setting[] {
  const { npmRegistryServer, npmScopes } = v.parse(yarnrc, parseYaml(content) || {});
  const scoped = Object.entries(npmScopes).map(([key, scope]): Setting => [scopeOf(key), scope.npmRegistryServer]);
  return [["", npmRegistryServer], ...scoped];
}

/** Yarn classic writes `"@acme:registry" "URL"`, and pnpm `@acme:registry=URL`. */
function fromLines(content: string): Setting[] {
  const lines = content.matchAll(/^[ \t]*"?(?:(@[^\s:"]+):)?registry"?[ \t=]+"?([^\s"]+)/gm);
  return [...lines].map(([, scope = "", address]) => [scope, address]);
}

function fromPnpm(content: string): Setting[] {
  const { registry, registries } = v.parse(pnpmWorkspace, parseYaml(content) || {});
  const named = Object.entries(registries).map(([key, address]): Setting => [key === "default" ? "" : key, address]);
  return [...named, ["", registry]];
}

function fromBun(content: string): Setting[] {
  const { registry, scopes } = v.parse(bunfig, parseToml(content)).install;
  return [["", registry], ...Object.entries(scopes).map(([key, address]): Setting => [scopeOf(key), address])];
}

type Readers = Record<string, (content: string) => Setting[]>;

const PROJECT_FILES: Readers = {
  ".yarnrc.yml": fromYarnBerry,
  ".yarnrc": fromLines,
  "pnpm-workspace.yaml": fromPnpm,
  "bunfig.toml": fromBun,
};

async function settingsIn(folder: string, readers: Readers): Promise<Setting[]> {
  const settings: Setting[][] = [];
  for (const [name, read] of Object.entries(readers)) {
    const [file] = filesNamed(folder, [name]);
    if (!file) continue;
    try {
      settings.push(read(await readText(join(folder, file), name)));
    } catch (cause) {
      throw badOption(
        `${name} could not be read.`,
        "Correct it. It is needed to tell which packages are private.",
        cause,
      );
    }
  }
  return settings.flat();
}

/** The registries, by scope, that are configured for Yarn, pnpm and Bun. The nearest setting wins. */
export async function otherClientsRegistries({ cwd, env }: Context): Promise<Map<string, string>> {
  const places = [...foldersAbove(cwd)].map((folder): [string, Readers] => [folder, PROJECT_FILES]);
  const home = env.HOME || env.USERPROFILE;
  if (home) {
    places.push([home, { ...PROJECT_FILES, ".bunfig.toml": fromBun }]);
    places.push([join(env.XDG_CONFIG_HOME || join(home, ".config"), "pnpm"), { rc: fromLines }]);
  }
  const settings: Setting[][] = [[["", env.YARN_NPM_REGISTRY_SERVER || env.YARN_REGISTRY || env.BUN_CONFIG_REGISTRY]]];
  for (const [folder, readers] of places) settings.push(await settingsIn(folder, readers));
  const registries = new Map<string, string>();
  for (const [scope, address] of settings.flat()) {
    // A variable's value is never filled in: a pull request could name a secret, and the host is shown in its review.
    const [, variable, fallback] = /^\$\{(\w+):?-(.+)\}$/.exec(address ?? "") ?? [];
    const known = variable && !env[variable] ? fallback : address;
    if (known && !registries.has(scope)) registries.set(scope, known);
  }
  return registries;
}
