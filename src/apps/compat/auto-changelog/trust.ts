import { realpath } from "node:fs/promises";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { ChangelensError } from "../../../core/model/errors.ts";
import type { Git } from "../../../io/git.ts";
import type { Options } from "./options.ts";

export const isUrl = (name: string): boolean => /^https?:\/\//i.test(name);
export const isEjs = (name: string): boolean => /\.ejs$/i.test(name);

/** Follows links. Git's own folder counts as outside: it holds credentials, and hooks that run. */
async function isOutside(path: string, git: Git): Promise<boolean> {
  const real = await realpath(path).catch(() => realpath(dirname(path)).catch(() => null));
  if (real === null) return false;
  const steps = relative(await realpath(await git.root()), real);
  return isAbsolute(steps) || steps.split(sep).some((step) => step === ".." || step.toLowerCase() === ".git");
}

const writesFile = (args: string): boolean => /(?:^|\s)--out/.test(args);

type Risk = [key: string, reason: string, applies: (options: Options, git: Git) => boolean | Promise<boolean>];

const RISKS: readonly Risk[] = [
  ["handlebarsSetup", "runs code", ({ handlebarsSetup }) => Boolean(handlebarsSetup)],
  ["plugins", "runs code", ({ plugins }) => plugins.length > 0],
  ["template", "is EJS, which is code", ({ template }) => isEjs(template)],
  ["template", "is a URL", ({ template }) => isUrl(template)],
  ["template", "is outside the repository", ({ template }, git) => isOutside(template, git)],
  ["output", "is outside the repository", ({ output }, git) => isOutside(output, git)],
  ["appendGitLog", "makes git write a file", ({ appendGitLog }) => writesFile(appendGitLog)],
  ["appendGitTag", "makes git write a file", ({ appendGitTag }) => writesFile(appendGitTag)],
];

/** The configuration comes with the repository, which may be a stranger's pull request. */
export async function checkTrust(options: Options, isConfigured: (key: string) => boolean, git: Git): Promise<void> {
  const found: string[] = [];
  for (const [key, reason, applies] of RISKS) {
    if (isConfigured(key) && (await applies(options, git))) found.push(`"${key}" ${reason}`);
  }
  if (found.length === 0) return;
  throw new ChangelensError("bad-config", `The repository's configuration is not safe: ${found.join("; ")}.`, {
    hint: "Give the option as a flag, or add --unsafe-config if you trust the repository.",
  });
}
