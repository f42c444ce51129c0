import { unescape as percentDecode } from "node:querystring";
import { badOption } from "../core/model/errors.ts";
import type { Environment } from "../io/context.ts";

/** The address in a variable, without a closing slash. */
export function addressIn(env: Environment, variable: string, example = "https://example.com"): string | undefined {
  const address = env[variable]?.replace(/\/+$/, "");
  if (!address || (/^https?:\/\//.test(address) && URL.canParse(address))) return address || undefined;
  throw badOption(`${variable} is not an HTTP address.`, `Set it to one like ${example}, or unset it.`);
}

/** A service's base address: the one in a variable, else the usual one. */
export const baseAddress = (env: Environment, variable: string, usual: string): string =>
  addressIn(env, variable, usual) ?? usual;

export const basicAuthorization = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

/** For the credentials in an address. A password may hold a bare "%", at which `decodeURIComponent` would throw. */
export const authorizationIn = ({ username, password }: URL): string | undefined =>
  username ? basicAuthorization(percentDecode(username), percentDecode(password)) : undefined;

export const encodePath = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

export const refQuery = (ref: string | undefined): string => (ref ? `?ref=${encodeURIComponent(ref)}` : "");

/** The day of a timestamp. */
export const dayOf = (time: string | null | undefined): string | null =>
  /^\d{4}-\d\d-\d\d/.exec(time ?? "")?.[0] ?? null;
