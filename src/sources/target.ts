import { ChangelensError } from "../model/errors.ts";
import { parseRepository, type RepositoryLocation } from "../model/repository.ts";

export type RemoteTarget = { kind: "repository"; location: RepositoryLocation } | { kind: "npm"; name: string };

const NPM_NAME = /^(?:@[\w~-][\w.~-]*\/)?[a-z\d~-][\w.~-]*$/i;
const NPM_PAGE = /^(?:https?:\/\/)?(?:www\.)?npmjs\.\w+\/package\/((?:@[^/]+\/)?[^/?#]+)/;
/** What can only have been meant as a path. */
const PATH =
  /^(?:[.~/\\]|[a-z]:[\\/])|\\|\/$|(?:^|\/)(?:CHANGELOG|CHANGES|ChangeLog|Changes|NEWS|HISTORY)$|\.(?:md|markdown|rst|adoc|rdoc|txt|json)$/;
const ADDRESS = /^[a-z+]{3,}:|^[\w.-]+@[\w.-]+:|^(?:[\w-]+\.)+[a-z]+\/[^/]+\/./i;
const HINT = "Name a changelog file, a folder, owner/repo, a repository's address or an npm package.";

export const looksLikePath = (source: string): boolean => !ADDRESS.test(source) && PATH.test(source);

function npmTarget(name: string): RemoteTarget {
  if (NPM_NAME.test(name) && name.length <= 214) return { kind: "npm", name };
  const [, bare, version] = /^(@?[^@]+)@(.+)$/.exec(name) ?? [];
  throw new ChangelensError("bad-source", `"${name}" is not the name of an npm package.`, {
    hint: bare && NPM_NAME.test(bare) ? `Give the version as the range: ${bare} ${version}` : HINT,
  });
}

/** Reads a source that is not an existing path. */
export function parseTarget(written: string): RemoteTarget {
  const source = written.trim();
  if (source.startsWith("npm:")) return npmTarget(source.slice(4));
  const page = NPM_PAGE.exec(source)?.[1];
  if (page) return npmTarget(page);

  if (looksLikePath(source)) {
    throw new ChangelensError("not-found", `${source} does not exist.`, {
      hint: `Check the path. For a package of that name, write npm:${source}.`,
    });
  }
  if (!ADDRESS.test(source) && (source.startsWith("@") || !source.includes("/"))) return npmTarget(source);
  const location = parseRepository(source);
  if (location) return { kind: "repository", location };
  throw new ChangelensError(
    "bad-source",
    `"${source.replace(/\/\/[^/@]*@/, "//")}" is not a path, a repository or a package.`,
    { hint: HINT },
  );
}
