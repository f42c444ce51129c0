// What the name of a file says about the notes in it.
import { parseVersion, type Version } from "../../core/versions/version.ts";

const ENDING = /\.(?:md|markdown|mdx|rst|adoc|asciidoc|rdoc|txt|text)$/i;
/** Best first. */
const NAMES = [
  /^change[-_ ]?logs?$/i,
  /^changes$/i,
  /^(?:version[-_ ]?)?history$/i,
  /^news$/i,
  /^release[-_ ]?(?:notes|history)$/i,
  /^releases$/i,
  /^whats[-_ ]?new$/i,
  /^change[-_ ]?log[._-]en(?:[-_]\w\w)?$/i,
  /^release$/i,
];
const ARCHIVE =
  /^(?:change[-_ ]?log|changes|history|news|release[-_ ]?notes)[-_. ]?(?:old|archive|legacy|pre|before)|^(?:old|o)[-_.]?(?:change|news|history)/i;
const NOTES_WORD =
  /change[-_ ]?log|changes|history|news|rel(?:ease)?[-_ ]?notes|releases?|whats?[-_ ]?(?:is[-_]?)?new|announce|\bnotes\b/i;
const GUIDE_WORD =
  /(?<![a-z])(?:upgrad(?:e|es|ing)|migrat(?:ion|ing|e)|porting|breaking[-_ ]?changes?|breaking$)(?![a-z])|(?:upgrade|migration)guide/i;
const VERSION =
  /(?<![\d.])(?:v|(?<![a-z]{1}(?<!log|notes|changes|news)))(\d{1,4}(?:[._-]\d{1,4}(?![\d])){0,3})(?:[._-]x)*((?:[-.]?(?:alpha|beta|rc|a|b)\.?\d+)?)/i;

export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
export const inside = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);
export const stemOf = (path: string): string => fileNameOf(path).replace(ENDING, "");
export const hasTextEnding = (path: string): boolean => ENDING.test(path);

/** `UpgradingToLantern30` as words. */
export const splitWords = (name: string): string => name.replace(/([a-z])(?=[A-Z])|([a-z]{2})(?=\d)/g, "$1$2 ");

/** Lower is better; -1 for a name that no changelog has. */
export const nameRank = (path: string): number => NAMES.findIndex((pattern) => pattern.test(stemOf(path)));

/** Holds what is older than some version or year, rather than one version. */
export const isArchiveName = (path: string): boolean =>
  ARCHIVE.test(fileNameOf(path)) || (/(?<![\d.])(?:19|20)\d\d$/.test(stemOf(path)) && NOTES_WORD.test(path));

/** RELEASE.md is mostly about how to make one. */
const isUsual = (name: string): boolean => nameRank(name) >= 0 && !/^release$/i.test(stemOf(name));

export const isChangelogName = (name: string): boolean =>
  isUsual(name) ||
  isArchiveName(name) ||
  (NOTES_WORD.test(name) && nameRank(stemOf(name).replace(/[-_. ]?v?\d.*/, "")) >= 0);

export const hasNotesWord = (text: string): boolean => NOTES_WORD.test(text);
export const hasGuideWord = (text: string): boolean => GUIDE_WORD.test(splitWords(text));

/** Cheap pre-filter for the paths that may hold notes or a guide. */
export const mayHoldNotes = (path: string): boolean =>
  (ENDING.test(path) || !/\.(?!x$)[a-z]\w*$/i.test(path)) &&
  (NOTES_WORD.test(path) || /upgrad|migrat|porting|breaking/i.test(path));

export const isMarkdown = (name: string): boolean => /\.(?:md|markdown|mdx)$/i.test(name);

/** The changelogs among the names in a folder, best first: by name, and then Markdown before other endings. */
export function changelogsIn(names: readonly string[]): string[] {
  return names
    .filter(isUsual)
    .sort()
    .sort((a, b) => nameRank(a) - nameRank(b) || Number(isMarkdown(b)) - Number(isMarkdown(a)));
}

export interface NamedVersion {
  /** `changelog_20` may be about 20 or about 2.0. */
  readings: Version[];
  /** The name with `*` for the version, which the files of one series share. */
  pattern: string;
}

/** The version or the series in a name such as `12.0.0`, `CHANGELOG-3.5` or `7_2_release_notes`. */
export function versionInName(name: string): NamedVersion | undefined {
  const match = VERSION.exec(name);
  const [all = "", digits = "", suffix = ""] = match ?? [];
  const version = match && parseVersion(digits.replace(/[_-]/g, ".") + suffix);
  if (!version) return undefined;
  const joined = /^\d{2,3}$/.test(digits) && !/^v/i.test(all) && parseVersion(`${digits[0]}.${digits.slice(1)}`);
  return {
    readings: joined ? [...(digits[0] === "0" ? [] : [version]), joined] : [version],
    pattern: name.replace(all, "*"),
  };
}
