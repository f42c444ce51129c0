import * as v from "valibot";
import { readConfigFile } from "../../../io/config/files.ts";
import { checkSettings, compilePattern } from "../support/settings.ts";
import { debugOf } from "./debug.ts";
import type { Script } from "./types.ts";

export interface Settings {
  path: string;
  branch: string | undefined;
  title: RegExp;
  meanings: string[];
  script: string | Script | undefined;
  mergeCommits: boolean;
  copy: boolean;
  logOptions: string[];
}

const LONG_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    p: "path",
    b: "branch",
    t: "title",
    i: "ignoreCase",
    "ignore-case": "ignoreCase",
    m: "meaning",
    f: "file",
    s: "script",
    mg: "mergeCommits",
    "merge-commits": "mergeCommits",
    c: "copy",
    o: "gitlogOption",
    "gitlog-option": "gitlogOption",
  }),
);

const text = v.optional(v.string("a string"));
const flag = v.optional(v.boolean("true or false"));
const LIST = "a string or a list of strings";
const list = v.optional(v.union([v.string(), v.array(v.string(LIST))], LIST));
const script = v.custom<Script>((value) => typeof value === "function");
const ENTRIES = {
  path: text,
  branch: text,
  title: text,
  ignoreCase: flag,
  meaning: list,
  script: v.optional(v.union([v.string(), script], "a path or a function")),
  mergeCommits: flag,
  copy: flag,
  gitlogOption: list,
};

function withLongNames(options: unknown): unknown {
  if (typeof options !== "object" || options === null || Array.isArray(options)) return options;
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [LONG_NAMES.get(key) ?? key, value]));
}

/** The file wins over the flags, as it does in the tool. Paths in it start from the working folder. */
export async function resolveSettings(options: unknown): Promise<Settings> {
  const { file, ...given } = checkSettings({ ...ENTRIES, file: text }, withLongNames(options), "The options object");
  if (file) debugOf("fs")("Reading the options in %s", file);
  const stored = file ? checkSettings(ENTRIES, withLongNames(await readConfigFile(file)), file) : {};
  const all = { ...given, ...stored };
  return {
    path: all.path ?? ".",
    branch: all.branch,
    title: compilePattern(all.title ?? "(.*)", all.ignoreCase ? "i" : "", "The title"),
    meanings: [all.meaning ?? "type"].flat(),
    script: all.script,
    mergeCommits: all.mergeCommits ?? false,
    copy: all.copy ?? false,
    logOptions: [all.gitlogOption ?? []].flat(),
  };
}
