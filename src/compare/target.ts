import { ChangelensError } from "../core/model/errors.ts";
import type { RepositoryLocation } from "../core/model/repository.ts";
import type { Ecosystem } from "../ecosystems/ecosystem.ts";
import { defaultEcosystem, ecosystems, isPackageName } from "../ecosystems/index.ts";
import type { Environment } from "../io/context.ts";
import { locate } from "../sources/forges/hosts.ts";
import { looksLikePath, looksLikeUrl } from "./source-kind.ts";

type RemoteTarget = { location: RepositoryLocation } | { ecosystem: Ecosystem; name: string };

const HINT =
  "Name a changelog file, a folder, owner/repo, a repository's address or a package such as express or pypi:flask.";

/** Without the credentials that an address may hold. */
const quoted = (source: string): string => `"${source.replace(/\/\/[^/]*@/, "//")}"`;

function packageTarget(ecosystem: Ecosystem, name: string): RemoteTarget {
  if (isPackageName(ecosystem, name)) return { ecosystem, name };
  const [, bare, version] = /^(@?[^@=]+)(?:@|==)(.+)$/.exec(name) ?? [];
  const prefix = ecosystem === defaultEcosystem ? "" : `${ecosystem.id}:`;
  throw new ChangelensError("bad-source", `${quoted(name)} is not the name of ${ecosystem.names.noun}.`, {
    hint: bare && isPackageName(ecosystem, bare) ? `Give the version as the range: ${prefix}${bare} ${version}` : HINT,
  });
}

/** Parses a source that is not an existing path. `owner/repo` is on `defaultHost`, else on github.com. */
export function parseTarget(written: string, env: Environment = {}, defaultHost?: string): RemoteTarget {
  const source = written.trim();
  for (const ecosystem of Object.values(ecosystems)) {
    if (source.startsWith(`${ecosystem.id}:`)) return packageTarget(ecosystem, source.slice(ecosystem.id.length + 1));
    const page = ecosystem.names.page?.exec(source.replace(/^(?:https?:\/\/)?(?:www\.)?/, ""));
    if (page) return packageTarget(ecosystem, page.slice(1).join(":"));
  }

  if (looksLikePath(source)) {
    const asPackage = ` For a package of that name, write ${defaultEcosystem.id}:${source}.`;
    throw new ChangelensError("not-found", `${source} does not exist.`, {
      hint: `Check the path.${isPackageName(defaultEcosystem, source) ? asPackage : ""}`,
    });
  }
  if (!looksLikeUrl(source) && (source.startsWith("@") || !source.includes("/")))
    return packageTarget(defaultEcosystem, source);
  const location = locate(defaultHost && /^[\w-]+\/[\w.-]+$/.test(source) ? `${defaultHost}/${source}` : source, env);
  if (location) return { location };
  throw new ChangelensError("bad-source", `${quoted(source)} is not a path, a repository or a package.`, {
    hint: HINT,
  });
}
