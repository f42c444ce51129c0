import { ChangelensError } from "../core/model/errors.ts";
import type { Environment } from "../io/context.ts";
import type { Reply, Service } from "../io/transport.ts";
import { authorizationIn, baseAddress } from "../sources/service.ts";
import type { OnlineContext } from "../sources/source.ts";

export interface RegistrySettings extends Pick<Service, "name" | "pace"> {
  /** The variable that gives it another address. */
  variable: string;
  usual: string;
}

/** These registries say little of how long a reply holds. */
const FRESH_SECONDS = 300;

/** Some registries ask whom to write to about a client's requests. */
function userAgent({ CHANGELENS_CONTACT }: Environment): string {
  const contact = CHANGELENS_CONTACT?.replace(/[^!-~]|[()]/g, "");
  return contact ? `changelens (${contact.includes("@") ? "mailto=" : ""}${contact})` : "changelens";
}

/** A registry at its usual address or the user's, which may hold credentials. */
export class RegistryAccess {
  readonly base: string;
  readonly service: Service;
  private readonly online: OnlineContext;
  private readonly variable: string;

  constructor(
    { variable, usual, ...settings }: RegistrySettings,
    online: OnlineContext,
    env: Environment = online.env,
  ) {
    const address = new URL(baseAddress(env, variable, usual));
    const [{ origin, pathname }, authorization] = [address, authorizationIn(address)];
    this.online = online;
    this.variable = variable;
    this.base = origin + pathname.replace(/\/$/, "");
    this.service = {
      ...settings,
      origin,
      headers: { "user-agent": userAgent(env) },
      credentials: (url): Record<string, string> => (authorization && url.origin === origin ? { authorization } : {}),
      accessHint: `Try again later. A private registry takes its credentials in ${variable}, as https://USER:PASSWORD@HOST.`,
    };
  }

  /** Null for what is not there. */
  get<Value>(path: string, read: (reply: Reply) => Value): Promise<Value | null> {
    return this.getUrl(this.base + path, read);
  }

  /** For an address that the registry gave. Its credentials go only to its own host. */
  getUrl<Value>(url: string, read: (reply: Reply) => Value): Promise<Value | null> {
    return this.online.http.get(url, {
      service: this.service,
      freshFor: FRESH_SECONDS,
      read: (reply) => (reply.status < 300 ? read(reply) : null),
    });
  }

  unknown(name: string): ChangelensError {
    return new ChangelensError("unknown-package", `${this.service.name} has no package ${name}.`, {
      hint: `Check its spelling. For a package in another registry, set ${this.variable}.`,
    });
  }
}
