import { ChangelensError } from "../core/model/errors.ts";
import type { RepositoryLocation } from "../core/model/repository.ts";
import { isPackageName, NAMINGS, type RegistryKind } from "../ecosystems/names.ts";
import type { Environment } from "../io/context.ts";
import { locate } from "../sources/forges/hosts.ts";

export type RemoteTarget = { kind: "repository"; location: RepositoryLocation } | { kind: RegistryKind; name: string };

const REGISTRIES = Object.keys(NAMINGS) as RegistryKind[];
/** What can only have been meant as a path. */
const PATH =
  /^(?:[.~/\\]|[a-z]:[\\/])|\\|\/$|(?:^|\/)(?:CHANGELOG|CHANGES|ChangeLog|Changes|NEWS|HISTORY)$|\.(?:md|markdown|rst|adoc|rdoc|txt|json)$/;
const ADDRESS = /^[a-z+]{2,}:|^[\w.-]+@[\w.-]+:|^(?:[\w-]+\.)+[a-z]+\/[^/]+\/./i;
const HINT =
  "Name a changelog file, a folder, owner/repo, a repository's address or a package such as express or pypi:flask.";

export const looksLikePath = (source: string): boolean => !ADDRESS.test(source) && PATH.test(source);

/** Without the credentials that an address may hold. */
const quoted = (source: string): string => `"${source.replace(/\/\/[^/]*@/, "//")}"`;

function packageTarget(kind: RegistryKind, name: string): RemoteTarget {
  if (isPackageName(kind, name)) return { kind, name };
  const [, bare, version] = /^(@?[^@=]+)(?:@|==)(.+)$/.exec(name) ?? [];
  const prefix = kind === "npm" ? "" : `${kind}:`;
  throw new ChangelensError("bad-source", `${quoted(name)} is not the name of ${NAMINGS[kind].thing}.`, {
    hint: bare && isPackageName(kind, bare) ? `Give the version as the range: ${prefix}${bare} ${version}` : HINT,
  });
}

/** Reads a source that is not an existing path. `owner/repo` is on `defaultHost`, else on github.com. */
export function parseTarget(written: string, env: Environment = {}, defaultHost?: string): RemoteTarget {
  const source = written.trim();
  for (const kind of REGISTRIES) {
    if (source.startsWith(`${kind}:`)) return packageTarget(kind, source.slice(kind.length + 1));
    const page = NAMINGS[kind].page.exec(source.replace(/^(?:https?:\/\/)?(?:www\.)?/, ""))?.[1];
    if (page) return packageTarget(kind, page);
  }

  if (looksLikePath(source)) {
    throw new ChangelensError("not-found", `${source} does not exist.`, {
      hint: `Check the path.${isPackageName("npm", source) ? ` For a package of that name, write npm:${source}.` : ""}`,
    });
  }
  if (!ADDRESS.test(source) && (source.startsWith("@") || !source.includes("/"))) return packageTarget("npm", source);
  const location = locate(defaultHost && /^[\w-]+\/[\w.-]+$/.test(source) ? `${defaultHost}/${source}` : source, env);
  if (location) return { kind: "repository", location };
  throw new ChangelensError("bad-source", `${quoted(source)} is not a path, a repository or a package.`, {
    hint: HINT,
  });
}
