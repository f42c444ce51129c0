import { ChangelensError } from "../core/model/errors.ts";
import type { OnlineContext } from "../sources/source.ts";

/** A package that was not looked up: the public one of that name may be anyone's, and the name may be a secret. */
export class PrivateRegistryError extends ChangelensError {
  constructor(message: string, hint: string) {
    super("bad-source", message, { hint });
  }
}

/** Throws if asking about a package would tell its name to a registry that it does not come from. */
export type RegistryCheck = (name: string, locked: string | undefined, online: OnlineContext) => void | Promise<void>;

/** Only the host is shown, since the address may hold credentials. */
export const hostOf = (address: string): string => (URL.canParse(address) ? new URL(address).host : "");

export function privateRegistry(name: string, address: string, hint: string): PrivateRegistryError {
  const host = hostOf(address);
  return new PrivateRegistryError(`${name} comes from a registry of its own${host && `, at ${host}`}.`, hint);
}

/** For an ecosystem in which one variable says which registry to ask. */
export function checkByVariable(variable: string, publicAddress: RegExp): RegistryCheck {
  return (name, locked, { env }) => {
    if (!locked || env[variable] || publicAddress.test(locked)) return;
    throw privateRegistry(
      name,
      locked,
      `Set ${variable} to that registry's API, or to the public one if it is a mirror.`,
    );
  };
}
