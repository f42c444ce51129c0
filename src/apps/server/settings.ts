import { ChangelensError } from "../../core/model/errors.ts";
import type { Environment } from "../../io/context.ts";
import { addressIn } from "../../sources/service.ts";

export interface Settings {
  cwd: string;
  env: Environment;
  isPublic: boolean;
  offline: boolean;
  /** The address at which visitors see the server, when a proxy stands before it. */
  origin: string | undefined;
  /** How many proxies stand before the server and add to X-Forwarded-For. */
  proxies: number;
  /** Requests a minute from one client of a public server. */
  rateLimit: number;
  log(message: string): void;
}

export const isLoopback = (host: string): boolean => /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

function wholeNumber(env: Environment, name: string, least: number, usual: number): number {
  const value = Number(env[name] || usual);
  if (Number.isInteger(value) && value >= least) return value;
  throw new ChangelensError("bad-option", `${name} is not a whole number of ${least} or more.`, {
    hint: `Unset it to get ${usual}.`,
  });
}

export function readSettings(given: Omit<Settings, "origin" | "proxies" | "rateLimit">): Settings {
  const address = addressIn(given.env, "CHANGELENS_PUBLIC_URL");
  return {
    ...given,
    origin: address && new URL(address).origin,
    proxies: wholeNumber(given.env, "CHANGELENS_PROXIES", 0, 0),
    rateLimit: wholeNumber(given.env, "CHANGELENS_RATE_LIMIT", 1, 120),
  };
}
