import { existsSync } from "node:fs";
import { join } from "node:path";
import picomatch from "picomatch";
import type { Environment } from "../../io/context.ts";
import { readText } from "../../io/read-text.ts";

export interface GoSettings {
  /** The value of `GOPROXY`; empty if it is not set. */
  proxies: string;
  /** Whether a module is in `GONOPROXY` or `GOPRIVATE`, so that no proxy may learn its name. */
  isPrivate(path: string): boolean;
}

function configFolder({ APPDATA, HOME, XDG_CONFIG_HOME }: Environment): string | undefined {
  if (process.platform === "win32") return APPDATA;
  if (process.platform === "darwin") return HOME && join(HOME, "Library", "Application Support");
  return XDG_CONFIG_HOME || (HOME && join(HOME, ".config"));
}

/** The file that `go env -w` writes. */
async function savedSettings(env: Environment): Promise<string> {
  const folder = configFolder(env);
  const file = env.GOENV || (folder && join(folder, "go", "env"));
  return file && file !== "off" && existsSync(file) ? readText(file) : "";
}

/** As the go command finds them: in the environment, or else where `go env -w` saved them. */
export async function readGoSettings(env: Environment): Promise<GoSettings> {
  const saved = await savedSettings(env);
  const setting = (name: string): string => env[name] || (new RegExp(`^${name}=(.*)`, "m").exec(saved)?.[1] ?? "");
  const patterns = (setting("GONOPROXY") || setting("GOPRIVATE")).split(",").flatMap((written) => {
    const pattern = written.trim().replace(/\/$/, "");
    // A pattern also takes in every path below those that it matches.
    return pattern ? [pattern, `${pattern}/**`] : [];
  });
  const matches = picomatch(patterns, { dot: true });
  return { proxies: setting("GOPROXY").trim(), isPrivate: (path) => matches(path) };
}
