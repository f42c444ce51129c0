import type { OnlineContext } from "../../sources/source.ts";
import { hostOf, privateRegistry, type Visibility } from "../private.ts";
import { npmAccess } from "./config.ts";
import { otherClientsRegistries } from "./other-clients.ts";

/** The public registry, and the public mirrors of it that lockfiles often name. */
const PUBLIC_HOST = /^registry\.(?:npmjs\.(?:org|com)|yarnpkg\.com|npmmirror\.com|npm\.taobao\.org)$/;

const isPublic = (address: string): boolean => PUBLIC_HOST.test(hostOf(address));

export async function npmVisibility(
  name: string,
  locked: string | undefined,
  online: OnlineContext,
): Promise<Visibility> {
  const { registry, isForScope } = await npmAccess(name, online);
  const others = await online.http.once("other npm clients", () => otherClientsRegistries(online));
  const ofScope = others.get(/^@[^/]+/.exec(name)?.[0] ?? "@");
  const isElsewhere = !!locked && hostOf(locked) !== "" && !isPublic(locked) && hostOf(locked) !== hostOf(registry);
  if ((isForScope && !isPublic(registry)) || (ofScope && !isPublic(ofScope)) || isElsewhere) return "private";
  return isPublic(registry) && isPublic(others.get("") ?? registry) ? "public" : "custom";
}

/** Only npm's configuration says where to ask. Refuses a package that a lockfile or another client gets elsewhere. */
export async function checkNpmRegistry(name: string, locked: string | undefined, online: OnlineContext): Promise<void> {
  const { registry, isForScope } = await npmAccess(name, online);
  if (isForScope) return;
  const others = await online.http.once("other npm clients", () => otherClientsRegistries(online));
  const scope = /^@[^/]+/.exec(name)?.[0];
  const ofScope = scope && others.get(scope);
  // A general registry of the user's own may be a mirror of the public one, so it cannot stand in for a scope's.
  if (ofScope && !isPublic(ofScope) && hostOf(ofScope) !== hostOf(registry))
    throw privateRegistry(name, ofScope, `Set \`${scope}:registry\` and its token in your .npmrc.`);
  const source = locked && hostOf(locked) ? locked : (ofScope ?? others.get(""));
  if (source && !isPublic(source) && isPublic(registry))
    throw privateRegistry(name, source, `Set \`${scope ? `${scope}:` : ""}registry\` and its token in your .npmrc.`);
}
