import { ChangelensError } from "../core/model/errors.ts";
import type { OnlineContext } from "../sources/source.ts";

/** A package that was not looked up: the public one of that name may be anyone's, and the name may be a secret. */
export class PrivateRegistryError extends ChangelensError {
  constructor(message: string, hint: string) {
    super("bad-source", message, { hint });
  }
}

/** Throws if asking about a package would tell its name to a registry that it does not come from. */
type RegistryCheck = (name: string, locked: string | undefined, online: OnlineContext) => void | Promise<void>;

/** `custom`: it comes from a default registry that is not the public one, which may hold private packages too. */
export type Visibility = "public" | "custom" | "private";

/** How an ecosystem keeps private names private. `locked` is the address that a lockfile gives, if any. */
export interface RegistryRules {
  checkRegistry?: RegistryCheck;
  visibility(name: string, locked: string | undefined, online: OnlineContext): Promise<Visibility>;
}

/** Only the host is shown, since the address may hold credentials. */
export const hostOf = (address: string): string => (URL.canParse(address) ? new URL(address).host : "");

export function privateRegistry(name: string, address: string, hint: string): PrivateRegistryError {
  const host = hostOf(address);
  return new PrivateRegistryError(`${name} comes from a registry of its own${host && `, at ${host}`}.`, hint);
}

/** For an ecosystem in which one variable says which registry to ask. */
export function rulesByVariable(
  { variable, usual }: { variable: string; usual: string },
  publicAddress: RegExp,
): RegistryRules {
  return {
    checkRegistry(name, locked, { env }) {
      if (!locked || env[variable] || publicAddress.test(locked)) return;
      throw privateRegistry(
        name,
        locked,
        `Set ${variable} to that registry's API, or to the public one if it is a mirror.`,
      );
    },
    async visibility(_, locked, { env }) {
      const host = hostOf(env[variable] || usual);
      if (locked && !publicAddress.test(locked) && hostOf(locked) !== host) return "private";
      return host === hostOf(usual) ? "public" : "custom";
    },
  };
}
