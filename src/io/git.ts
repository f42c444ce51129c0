import { spawn } from "node:child_process";
import { ChangelensError } from "../core/model/errors.ts";
import type { Environment } from "./context.ts";
import { systemCode } from "./files.ts";

export interface GitPlace {
  cwd: string;
  /** The process's own by default. */
  env?: Environment | undefined;
  signal?: AbortSignal | undefined;
}

export interface GitInput {
  /** What git reads on its standard input. */
  input?: string | undefined;
}

export interface GitResult {
  /** Null if a signal ended it. */
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

/** Settings that would change what these commands print, whatever format is asked for. */
const PLAIN_OUTPUT = [
  "color.ui=false",
  "core.quotePath=false",
  "diff.relative=false",
  "i18n.logOutputEncoding=UTF-8",
  "log.follow=false",
  "log.showRoot=true",
  "log.showSignature=false",
].flatMap((setting) => ["-c", setting]);

// Only these get the settings, since git hands them on to the user's hooks.
const READERS = new Set(["log", "show", "rev-list", "diff", "diff-tree", "for-each-ref", "ls-files", "ls-tree"]);

export function unknownRef(ref: string): ChangelensError {
  return new ChangelensError("unknown-ref", `There is no tag, branch or commit "${ref.slice(0, 200)}".`, {
    hint: "List the tags with `git tag`. If it is only on the remote, get it with `git fetch --tags`.",
  });
}

/** A ref that is safe among git's arguments: never an option, and never more than one line. */
export function checkRef(ref: string): string {
  if (/^[^-^\0\r\n][^\0\r\n]*$/.test(ref)) return ref;
  throw unknownRef(ref);
}

/** Runs git in one folder, without a shell. Pass other people's text through `checkRef`, or after `--`. */
export class Git {
  readonly cwd: string;
  private readonly env: Environment;
  private readonly signal: AbortSignal | undefined;

  constructor({ cwd, env = process.env, signal }: GitPlace) {
    this.cwd = cwd;
    // Failures are told apart by their English wording. Unbuffered, a log costs a system call for each commit.
    this.env = { ...env, LANGUAGE: "en", GIT_FLUSH: "0" };
    this.signal = signal;
  }

  /** What git prints. Any status but 0 is an error that quotes git's reason. */
  async run(args: readonly string[], options: GitInput = {}): Promise<string> {
    const result = await this.attempt(args, options);
    if (result.status !== 0) throw this.failure(args, result);
    return result.stdout.toString();
  }

  /** For a command whose failure is an answer. */
  async attempt(args: readonly string[], options: GitInput = {}): Promise<GitResult> {
    const chunks: Buffer[] = [];
    const ending = await this.start(args, options, (chunk) => chunks.push(chunk));
    return { ...ending, stdout: Buffer.concat(chunks) };
  }

  /** Like `run`, but hands over the output as it comes, so that it can be read while git is still at work. */
  async stream(args: readonly string[], onData: (chunk: Buffer) => void, options: GitInput = {}): Promise<void> {
    const ending = await this.start(args, options, onData);
    if (ending.status !== 0) throw this.failure(args, ending);
  }

  /** The top folder of the work tree. */
  async root(): Promise<string> {
    return (await this.run(["rev-parse", "--show-toplevel"])).replace(/\r?\n$/, "");
  }

  /** The full hash of the commit that a ref names. */
  async resolve(ref: string): Promise<string> {
    const args = ["rev-parse", "--verify", "--quiet", `${checkRef(ref)}^{commit}`];
    const result = await this.attempt(args);
    if (result.status === 0) return result.stdout.toString().trim();
    if (result.status !== 1) throw this.failure(args, result);
    throw ref === "HEAD" ? this.noCommits() : unknownRef(ref);
  }

  /** A file as it was in a commit, by its path from `cwd`; null if it was not there. */
  async fileAt(ref: string, path: string): Promise<Uint8Array | null> {
    const name = `${await this.resolve(ref)}:./${path.replaceAll("\\", "/")}`;
    const args = ["cat-file", "blob", name];
    const result = await this.attempt(args);
    if (result.status === 0) return result.stdout;
    if (/does not exist|exists on disk|not a valid object name|bad file/i.test(result.stderr)) return null;
    throw this.failure(args, result);
  }

  noCommits(): ChangelensError {
    return new ChangelensError("no-commits", `The repository at ${this.cwd} has no commits yet.`, {
      hint: "Make a first commit, or check out a branch that has some.",
    });
  }

  /** The error for a command that failed. */
  failure(args: readonly string[], { status, stderr }: Omit<GitResult, "stdout">): ChangelensError {
    if (/^fatal: not a git repository/im.test(stderr)) {
      return new ChangelensError("not-a-repository", `${this.cwd} is not in a git repository.`, {
        hint: "Run this inside a clone, or start a repository with `git init`.",
      });
    }
    const lines = stderr.split("\n").filter((line) => line.trim() && !line.startsWith("hint:"));
    const reason = (lines.find((line) => line.startsWith("fatal:")) ?? lines.slice(-5).join(" "))
      .replace(/^(?:fatal|error): /, "")
      .replace(/:\/\/[^\s/]*@/g, "://");
    const ending = status === null ? "it was stopped" : `exit status ${status}`;
    return new ChangelensError("git-failed", `git ${args[0]} failed: ${reason.slice(0, 500) || ending}`, {
      hint: /dubious ownership/.test(reason)
        ? "If you trust the repository, add it to safe.directory in your git configuration."
        : "Run `git status` in the same folder to see the state of the repository.",
    });
  }

  private start(
    args: readonly string[],
    { input }: GitInput,
    onData: (chunk: Buffer) => void,
  ): Promise<Omit<GitResult, "stdout">> {
    const settings = READERS.has(args[0] ?? "") ? PLAIN_OUTPUT : [];
    const { env, signal } = this;
    return new Promise((resolve, reject) => {
      // With -C in place of a working folder, Windows never runs a git.exe that the repository holds.
      const child = spawn("git", ["-C", this.cwd, ...settings, ...args], { env, signal, windowsHide: true });
      let stderr = "";
      child.stdout.on("data", (chunk: Buffer) => {
        try {
          onData(chunk);
        } catch (error) {
          child.stdout.destroy();
          child.kill();
          reject(error);
        }
      });
      child.stderr.setEncoding("utf8").on("data", (text: string) => {
        stderr += text;
      });
      child.on("error", (error) => reject(signal?.aborted ? signal.reason : cannotStart(error)));
      child.on("close", (status) => resolve({ status, stderr }));
      // Git may end without reading its input; the status tells why.
      child.stdin.on("error", () => {}).end(input);
    });
  }
}

function cannotStart(cause: Error): ChangelensError {
  const reason = systemCode(cause) === "ENOENT" ? "it was not found" : (systemCode(cause) ?? cause.message);
  return new ChangelensError("git-failed", `git could not be started: ${reason}.`, {
    hint: "Install git, and check that it is on the PATH.",
    cause,
  });
}
