import { ChangelensError } from "../../core/model/errors.ts";
import type { Environment } from "../../io/context.ts";
import type { Service } from "../../io/transport.ts";
import { baseAddress } from "../service.ts";
import { HOSTINGS, type HostedForge, isAt, originOf } from "./hosts.ts";

export interface ForgeAccess {
  api: string;
  web: string;
  service: Service;
  /** Whether the defaults or the user's settings name this host. */
  isKnown: boolean;
}

export interface ForgeAuthorization {
  kind: HostedForge;
  authorization(token: string): Record<string, string>;
}

/** The API and the token for the installation at `origin`. */
export function forgeAccess(
  { kind: forge, authorization }: ForgeAuthorization,
  origin: string,
  env: Environment,
): ForgeAccess {
  const { title, variable, apiPath, ...usual } = HOSTINGS[forge];
  const configured = baseAddress(env, `${variable}_API_URL`, usual.api);
  const ownHost = originOf(env[`${variable}_HOST`]);
  const isDefault = origin === usual.web || isAt(origin, configured);
  const api = isDefault ? configured : (ownHost && isAt(origin, ownHost) ? ownHost : origin) + apiPath;
  const apiOrigin = new URL(api).origin;

  // There is one token. It belongs to the user's own host if one is named, and then the public one must not see it.
  const token = (ownHost ? isAt(origin, ownHost) : isDefault) ? env[`${variable}_TOKEN`]?.trim() : undefined;
  if (token && !/^[!-~]+$/.test(token)) {
    throw new ChangelensError("bad-option", `The ${title} token holds characters that no token has.`, {
      hint: `Check ${variable}_TOKEN.`,
    });
  }
  const isKnown = isDefault || isAt(origin, ownHost);
  const howToGive = `set ${variable}_TOKEN${isKnown ? "" : ` and ${variable}_HOST=${new URL(origin).host}`}`;
  const service: Service = {
    name: forge === "gitea" && origin === usual.web ? "Codeberg" : title,
    origin: isKnown ? apiOrigin : undefined,
    credentials: (url) => (token && url.origin === apiOrigin ? authorization(token) : {}),
    accessHint: token
      ? `Wait, or check that ${variable}_TOKEN is valid and may read this repository.`
      : `For private repositories and a higher rate limit, ${howToGive}.`,
  };
  return { api, web: origin, service, isKnown };
}
