import { ChangelensError } from "../../core/model/errors.ts";
import { matchesWildcard } from "../../core/model/wildcard.ts";
import type { CommitConfig } from "../../io/config/author.ts";

export const DEFAULT_FORMAT = "{type}({package}): {message}";
export const DEFAULT_TYPES: readonly string[] = "feat fix perf refactor docs test build ci style chore revert".split(
  " ",
);

/** The subjects that git writes itself. */
const GIT_OWN =
  /^(?:Merge |Merged (?:in |PR \d)|Revert |Reapply "|(?:fixup|squash|amend)! )|^revert(?:\([^()]*\))?: \S/;
const CONVENTIONAL = /^([^\s():!]+)(?:\([^()]+\))?!?: +\S/;

export const typesOf = ({ types }: CommitConfig): readonly string[] => types ?? DEFAULT_TYPES;

/** `type` may end in `!`. */
export function checkType(config: CommitConfig, type: string): void {
  if (typesOf(config).includes(type.replace(/!$/, ""))) return;
  throw new ChangelensError("bad-option", `"${type}" is not a type of commit.`, {
    hint: `The types are ${typesOf(config).join(", ")}. Add ! for a breaking change.`,
  });
}

export function checkScope(scope: string): void {
  if (/^[^()\r\n]+$/.test(scope) && scope.trim()) return;
  throw new ChangelensError("bad-option", `"${scope}" cannot be a scope.`, {
    hint: "Give a word such as parser, without parentheses.",
  });
}

function fill(format: string, values: Record<"type" | "package" | "message", string>): string {
  const template = values.package ? format : format.replace(/\(\{package\}\)|\[\{package\}\] ?/g, "");
  return template.replace(/\{(type|package|message)\}/g, (_, name: keyof typeof values) => values[name]);
}

function callFormat(
  format: Exclude<CommitConfig["format"], string | undefined>,
  ...values: Parameters<typeof format>
): string {
  const hint = "It gets the type, the package and the message, and must return the subject.";
  let subject: unknown;
  try {
    subject = format(...values);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new ChangelensError("bad-config", `The function that formats commits failed: ${reason}`, { hint, cause });
  }
  if (typeof subject === "string" && subject.trim()) return subject;
  throw new ChangelensError("bad-config", "The function that formats commits returned no text.", { hint });
}

export function formatSubject(
  { format = DEFAULT_FORMAT }: CommitConfig,
  type: string,
  name: string | undefined,
  message: string,
): string {
  const subject =
    typeof format === "string"
      ? fill(format, { type, package: name ?? "", message })
      : callFormat(format, type, name, message);
  // The mark of a breaking change goes after the scope.
  const scoped = `${type}(${name})`;
  return (type.endsWith("!") ? subject.replace(scoped, () => `${type.slice(0, -1)}(${name})!`) : subject).trim();
}

/** The subject of the commit that `release` makes. */
export function releaseSubject(config: CommitConfig, name: string | undefined, version: string): string {
  const isTyped = typesOf(config).includes("release");
  return formatSubject(config, isTyped ? "release" : "chore", name, isTyped ? version : `release ${version}`);
}

/** Whether `release` could have written it. That passes even where `chore` is not among the types. */
function isOwnRelease(config: CommitConfig, subject: string): boolean {
  const version = /release (\d+\.\d(?:[\w.+-]*\w)?)/i.exec(subject)?.[1];
  return (
    version !== undefined &&
    [undefined, "?*"].some((name) => matchesWildcard(releaseSubject(config, name, version), subject))
  );
}

/** Whether `commit` could have written it. The format is filled in with wildcards. */
function fitsFormat(config: CommitConfig, subject: string): boolean {
  const types = config.format ? typesOf(config).flatMap((type) => [type, `${type}!`]) : [];
  return types.some((type) =>
    [undefined, "?*"].some((name) => matchesWildcard(formatSubject(config, type, name, "?*"), subject)),
  );
}

/** The first line of a message as git gives it to a hook, with its comments still in it. */
export function subjectOf(message: string): string {
  const [above = ""] = message.split(/^. -+ >8 -+$/m, 1);
  return (
    above
      .split("\n")
      .find((line) => line.trim() && !line.startsWith("#"))
      ?.trimEnd() ?? ""
  );
}

/** What is wrong with a commit's subject, if anything. */
export function subjectProblem(config: CommitConfig, subject: string): string | undefined {
  if (!subject) return "The commit message is empty.";
  const isBypassed = config.bypassPatterns?.some((pattern) =>
    matchesWildcard(pattern.toLowerCase(), subject.toLowerCase()),
  );
  const type = CONVENTIONAL.exec(subject)?.[1];
  if (isBypassed || GIT_OWN.test(subject) || (type && typesOf(config).includes(type)) || fitsFormat(config, subject))
    return undefined;
  if (isOwnRelease(config, subject)) return undefined;
  const shown = subject.length > 100 ? `${subject.slice(0, 100)}…` : subject;
  return type ? `"${type}" is not a type of commit, in "${shown}".` : `"${shown}" is not a conventional subject.`;
}
