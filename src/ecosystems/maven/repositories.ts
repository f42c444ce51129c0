export const PUBLIC_REPOSITORY: RegExp =
  /^https?:\/\/(?:[\w-]+\.)*(?:maven\.org|apache\.org|sonatype\.(?:org|com)|gradle\.org|google\.com|spring\.io|jboss\.org|eclipse\.org|jitpack\.io)(?:\/|$)/;

/** `com.acme`, or `io.github.acme` for one that has no domain of its own. */
const organisationOf = (name: string): string =>
  name.split(/[.:]/, /^(?:io|com)\.git(?:hub|lab)\./.test(name) ? 3 : 2).join(".");

export interface Repositories {
  /** The addresses that the build names. */
  addresses: readonly string[];
  /** The one that takes Maven Central's place. */
  central: string | undefined;
  /** The groups of the project's own artifacts. */
  groups: readonly string[];
}

/** A build does not say where each package comes from. Its own organisation's are taken to be in its own repository. */
export function repositoryFinder({ addresses, central, groups }: Repositories): (name: string) => string | undefined {
  const own = addresses.find((address) => !PUBLIC_REPOSITORY.test(address) && !address.startsWith("file:"));
  const organisations = new Set(groups.map(organisationOf));
  return (name) => (own && organisations.has(organisationOf(name)) ? own : central);
}
