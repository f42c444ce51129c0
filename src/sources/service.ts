import type { Environment } from "../io/context.ts";
import { ChangelensError } from "../model/errors.ts";

/** A service's base address, without a closing slash: the one in a variable, else the usual one. */
export function baseAddress(env: Environment, variable: string, usual: string): string {
  const address = env[variable]?.replace(/\/+$/, "") || usual;
  if (/^https?:\/\//.test(address) && URL.canParse(address)) return address;
  throw new ChangelensError("bad-option", `${variable} is not an HTTP address.`, {
    hint: `Set it to one like ${usual}, or unset it.`,
  });
}

export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

export const encodePath = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

/** The day of a timestamp. */
export const dayOf = (time: string | null | undefined): string | null =>
  /^\d{4}-\d\d-\d\d/.exec(time ?? "")?.[0] ?? null;
