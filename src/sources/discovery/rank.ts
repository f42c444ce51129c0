import { groupBy } from "../../core/model/collections.ts";
import { otherWords, targetOf, wordsOf } from "../../core/notes/guide-parts.ts";
import { compareVersions, type Version } from "../../core/versions/version.ts";
import {
  changelogsIn,
  fileNameOf,
  folderOf,
  hasGuideWord,
  hasNotesWord,
  hasTextEnding,
  inside,
  isArchiveName,
  isMarkdown,
  mayHoldNotes,
  nameRank,
  splitWords,
  stemOf,
  versionInName,
} from "./names.ts";
import { DOCS_FOLDER, FOREIGN_FOLDER, PACKAGES_FOLDER } from "./tree.ts";

export interface NotesFile {
  path: string;
  /** What its name may mean; empty for a name without a version. */
  versions: Version[];
}

/** One changelog, or files that differ only in their version, newest first. */
export interface Series {
  files: NotesFile[];
  kind: "changelog" | "versioned" | "archive";
  /** The folder of the project or package that it belongs to. */
  home: string;
}

export interface Project {
  /** The repository's name and the package's. */
  names: readonly string[];
  /** The package's folders, if it is one of a monorepo, or else nothing. */
  folders: readonly string[];
}

export interface Ranking {
  /** Best first. */
  series: Series[];
  /** The changelog of each component, in a project that has none of its own. */
  components: string[];
  guides: (NotesFile & { home: string })[];
}

const simplify = (name: string): string =>
  fileNameOf(name)
    .toLowerCase()
    .replace(/^(?:node|python|py|go|rust)[-_]|[-_.](?:js|rs|py|go|rb|php)$|[-_.]/g, "");

export const isOwnName = ({ names }: Project, name: string): boolean =>
  names.some((own) => simplify(own) === simplify(name));

/** `packages/vite`, `crates/toml` or `axum`. */
function mainFolders(paths: readonly string[], project: Project): string[] {
  const folders = paths.flatMap((path) => {
    const segments = path.split("/").slice(0, -1);
    const depth = PACKAGES_FOLDER.test(segments[0] ?? "") ? 2 : 1;
    return segments.length >= depth && isOwnName(project, segments[depth - 1] ?? "")
      ? segments.slice(0, depth).join("/")
      : [];
  });
  return [...new Set(folders)];
}

/** The folders from a home down to a file, if notes may be kept there. */
function routeFrom(home: string, path: string): string[] | undefined {
  if (home && !path.startsWith(`${home}/`)) return undefined;
  const route = path
    .slice(home ? home.length + 1 : 0)
    .split("/")
    .slice(0, -1);
  // A monorepo may keep its site among its packages.
  const [first = ""] = PACKAGES_FOLDER.test(route[0] ?? "") && route.length > 1 ? route.slice(1) : route;
  const isForNotes =
    route.length === 0 ||
    DOCS_FOLDER.test(first) ||
    (first === route[0] && (hasNotesWord(first) || hasGuideWord(first)));
  return isForNotes && !route.some((name) => FOREIGN_FOLDER.test(name)) ? route : undefined;
}

interface Candidate extends NotesFile, Omit<Series, "files"> {
  key: string;
  cost: number;
}

/** The version is in the file's name or, for a file such as `v4/index.md`, in its folder's. */
function versionedName(path: string, route: readonly string[]): { name: string; rest: string } {
  const [stem, folder = ""] = [stemOf(path), route.at(-1)];
  return /\d/.test(stem) || !/^v?\d/i.test(folder)
    ? { name: stem, rest: folderOf(path) }
    : { name: `${folder} ${stem}`, rest: folderOf(folderOf(path)) };
}

function asNotes(path: string, home: string, route: readonly string[], { names }: Project): Candidate | undefined {
  const { name, rest } = versionedName(path, route);
  const named = versionInName(name);
  const base = { path, home, versions: [], key: path };
  const depth = route.length * 10;
  if (isArchiveName(path))
    return { ...base, versions: named?.readings ?? [], kind: "archive", key: `${rest}/`, cost: 200 + depth };
  if (!named) {
    const isIndex = /^(?:index|readme)$/i.test(name) && nameRank(route.at(-1) ?? "") >= 0;
    const rank = isIndex ? 9 : nameRank(path);
    // In the docs, a file without an ending is a script, and "history" may be anyone's.
    if (rank < 0 || (route.length > 0 && !hasTextEnding(path))) return undefined;
    return { ...base, kind: "changelog", cost: (rank >= 8 ? 300 : rank) + depth + (isMarkdown(path) ? 0 : 0.5) };
  }
  const where = `${route.join(" ")} ${name}`;
  const others = otherWords(named.pattern, names).filter(
    (word) => !hasNotesWord(word) && !/^(?:log|whats?|rel)$/.test(word),
  );
  // A news fragment is named after its issue, as in `1234.bugfix.md`.
  const isFragment = /^\d{3,}(?:\.\d)?$/.test(name) || (/^\d+(?: index)?$/.test(name) && !/release/i.test(where));
  if (others.length > 0 || isFragment || !hasNotesWord(where) || hasGuideWord(name)) return undefined;
  const tone = /announce|blog/i.test(where) ? 150 : /new/i.test(name) ? 20 : /notes/i.test(where) ? 0 : 15;
  return {
    ...base,
    versions: named.readings,
    kind: "versioned",
    key: `${rest.replace(/\d[\d.x]*/g, "*")}/${named.pattern}`,
    cost: 100 + tone + depth / 2,
  };
}

function asGuide(path: string, home: string, route: readonly string[], project: Project): Ranking["guides"] {
  const { name } = versionedName(path, route);
  const words = splitWords(name)
    .replace(/^\d\d?[-.](?=[a-z])/i, "")
    .replace(/(?<=\d)[-_](?=\d)/g, ".")
    .replace(/[_-]/g, " ");
  const [target, readings = []] = [targetOf(words), versionInName(words)?.readings];
  const versions = readings.length > 1 && !/\d\D+\d|\bfrom\b/i.test(words) ? readings : target ? [target] : [];
  const isNamed =
    hasGuideWord(name) ||
    (hasGuideWord(route.at(-1) ?? "") && (versions.length > 0 || /^(?:index|readme)$/i.test(name)));
  // Some sites call the guide to a version its changelog. Its title tells.
  const mayBeOne = name !== stemOf(path) && nameRank(path) >= 0;
  const own = project.names.flatMap(wordsOf);
  const isAboutProject =
    otherWords(words, project.names).length <= (wordsOf(words).some((word) => own.includes(word)) ? 1 : 0);
  // In reference docs, `app.cli.migrate` is a module.
  const isText = (hasTextEnding(path) && !/[a-z]\.[a-z]/.test(name)) || (route.length === 0 && /^[A-Z]+$/.test(name));
  return isText && (mayBeOne || (isNamed && isAboutProject)) ? [{ path, versions, home }] : [];
}

function componentsIn(paths: readonly string[]): string[] {
  const near = paths.filter((path) => {
    const [first = "", ...rest] = path.split("/");
    return (
      (rest.length === 1 || (rest.length === 2 && PACKAGES_FOLDER.test(first))) &&
      !routeFrom("", path) &&
      !FOREIGN_FOLDER.test(first)
    );
  });
  return [...groupBy(near, folderOf)].flatMap(([folder, files]) =>
    changelogsIn(files.map(fileNameOf))
      .slice(0, 1)
      .map((name) => inside(folder, name)),
  );
}

const newestFirst = (a: NotesFile, b: NotesFile): number => {
  const [left, right] = [a.versions.at(-1), b.versions.at(-1)];
  return left && right ? compareVersions(right, left) : Number(!left) - Number(!right);
};

/** Sorts a tree's paths into notes and guides, by their names alone. */
export function rankPaths(all: readonly string[], project: Project): Ranking {
  const paths = all.filter(mayHoldNotes);
  const main = mainFolders(paths, project);
  const homes = [...new Set(project.folders.length > 0 ? [...project.folders, ...main, ""] : ["", ...main])];
  const [notes, guides]: [Candidate[], Ranking["guides"]] = [[], []];
  for (const path of paths) {
    for (const [place, home] of homes.entries()) {
      const route = routeFrom(home, path);
      if (!route) continue;
      const found = asNotes(path, home, route, project);
      if (found) notes.push({ ...found, cost: found.cost + place * (project.folders.length > 0 ? 1000 : 9) });
      guides.push(...asGuide(path, home, route, project));
      break;
    }
  }
  const series = [
    ...groupBy(
      notes.sort((a, b) => a.cost - b.cost),
      ({ key }) => key,
    ).values(),
  ].flatMap((files) => (files[0] ? { kind: files[0].kind, home: files[0].home, files: files.sort(newestFirst) } : []));
  const hasOwn = series.some(
    ({ files: [file], home }) => folderOf(file?.path ?? "") === home && nameRank(file?.path ?? "") < 8,
  );
  return { series, guides, components: hasOwn || project.folders.length > 0 ? [] : componentsIn(paths) };
}
