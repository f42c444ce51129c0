import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Context } from "../../io/context.ts";
import type { Http } from "../../io/http.ts";
import type { Service } from "../../io/transport.ts";
import { authorizationIn, basicAuthorization } from "../../sources/service.ts";

export interface NpmAccess {
  /** With a closing slash, and without credentials. */
  registry: string;
  /** Whether that registry is configured for the package's scope, and not for all packages. */
  isForScope: boolean;
  service: Service;
}

type Settings = Record<string, unknown>;

/** Where npm is installed, for the npmrc that its packager may have put there. */
function npmFolder(): string {
  const bin = dirname(process.execPath);
  try {
    return dirname(dirname(realpathSync(join(bin, "npm"))));
  } catch {
    return join(bin, "node_modules", "npm");
  }
}

async function loadSettings({ cwd, env }: Context): Promise<Settings> {
  const [{ default: Config }, npmDefinitions] = await Promise.all([
    import("@npmcli/config"),
    import("@npmcli/config/lib/definitions/index.js"),
  ]);
  const { definitions, shorthands, flatten } = npmDefinitions.default;
  // Loading writes to the environment that it is given.
  const config = new Config({
    definitions,
    shorthands,
    flatten,
    npmPath: npmFolder(),
    env: { ...env },
    argv: [],
    cwd,
    warn: false,
  });
  try {
    await config.load();
    return config.flat;
  } catch (cause) {
    throw new ChangelensError("bad-option", "npm's configuration could not be read.", {
      hint: "Run `npm config list` to see what is wrong with it.",
      cause,
    });
  }
}

const textAt = (settings: Settings, key: string): string | undefined =>
  (typeof settings[key] === "string" && settings[key]) || undefined;

/** Credentials are keyed by address, and the longest that the request starts with wins. */
function authorizationFor(url: URL, settings: Settings): string | undefined {
  for (let key = `//${url.host}${url.pathname}`; key.length > 2; key = key.replace(/(?:[^/]+|\/)$/, "")) {
    const [token, auth, user, password] = ["_authToken", "_auth", "username", "_password"].map((name) =>
      textAt(settings, `${key}:${name}`),
    );
    if (token) return `Bearer ${token}`;
    if (auth) return `Basic ${auth}`;
    if (user && password) return basicAuthorization(user, Buffer.from(password, "base64").toString());
  }
  return undefined;
}

/** The registry of a package and the way into it, as npm itself would find them. */
export async function npmAccess(name: string, context: Context & { http?: Http }): Promise<NpmAccess> {
  const load = (): Promise<Settings> => loadSettings(context);
  const settings = await (context.http?.once("npm settings", load) ?? load());
  const ofScope = name.startsWith("@") ? textAt(settings, `${name.split("/")[0]}:registry`) : undefined;
  const address = ofScope ?? textAt(settings, "registry") ?? "";
  if (!URL.canParse(address)) {
    throw new ChangelensError("bad-option", `npm's configuration has no valid registry for ${name}.`, {
      hint: "Check `registry` in your .npmrc.",
    });
  }
  const registry = new URL(address.replace(/\/?$/, "/"));
  const inAddress = authorizationIn(registry);
  const service: Service = {
    name: "The npm registry",
    origin: registry.origin,
    accessHint: `Run \`npm login\`, or check the token for ${registry.host} in your .npmrc.`,
    credentials(url): Record<string, string> {
      if (registry.protocol === "https:" && url.protocol !== "https:") return {};
      // Some registries keep tarballs under another path of the same host.
      const authorization =
        authorizationFor(url, settings) ??
        (url.origin === registry.origin ? (inAddress ?? authorizationFor(registry, settings)) : undefined);
      return authorization ? { authorization } : {};
    },
    network: {
      proxy: textAt(settings, "httpsProxy") ?? textAt(settings, "proxy"),
      noProxy: textAt(settings, "noProxy"),
      ca: Array.isArray(settings.ca) ? settings.ca : textAt(settings, "ca"),
      strictSsl: settings.strictSSL !== false,
    },
  };
  return { registry: registry.origin + registry.pathname, isForScope: ofScope !== undefined, service };
}
