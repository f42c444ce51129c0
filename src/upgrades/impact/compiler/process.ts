import { execFile, spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { badOption, ChangelensError } from "../../../core/model/errors.ts";
import type { Context } from "../../../io/context.ts";
import type { Finding, Job, Request, Resolved } from "./protocol.ts";

const LIMITS = { CHANGELENS_TYPE_CHECK_SECONDS: 300, CHANGELENS_TYPE_CHECK_MB: 4096 };
const POLL_INTERVAL = 250;

function limitIn({ env }: Context, variable: keyof typeof LIMITS): number {
  const value = Number(env[variable] || LIMITS[variable]);
  if (value > 0 && value < 1e6) return value;
  throw badOption(`${variable} is not a positive number.`, `Unset it for the default of ${LIMITS[variable]}.`);
}

/** A process and its children, with the resident memory of each in MB. Empty where the system cannot tell. */
async function processTree(pid: number): Promise<{ pid: number; memory: number }[]> {
  if (process.platform === "linux") {
    const read = (path: string): Promise<string> => readFile(`/proc/${path}`, "utf8").catch(() => "");
    const pids = [pid, ...((await read(`${pid}/task/${pid}/children`)).match(/\d+/g) ?? []).map(Number)];
    return Promise.all(
      pids.map(async (id) => ({
        pid: id,
        memory: Number(/VmRSS:\s*(\d+)/.exec(await read(`${id}/status`))?.[1] ?? 0) / 1024,
      })),
    );
  }
  const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pid=,ppid=,rss="]).catch(() => ({ stdout: "" }));
  const rows = stdout.split("\n").map((row) => row.trim().split(/\s+/).map(Number));
  return rows.flatMap(([id = 0, parent, size = 0]) =>
    id === pid || parent === pid ? { pid: id, memory: size / 1024 } : [],
  );
}

const stopped = (reason: string): ChangelensError =>
  new ChangelensError("unfinished", reason, { hint: "Skip the check with --no-type-check." });

/** Runs the compiler in a process of its own, which is stopped past a limit on time or memory. */
export async function runCompiler(
  job: Job,
  resolve: (request: Extract<Request, { type: "resolve" }>) => Promise<Resolved>,
  context: Context,
): Promise<Finding[]> {
  const [seconds, megabytes] = [
    limitIn(context, "CHANGELENS_TYPE_CHECK_SECONDS"),
    limitIn(context, "CHANGELENS_TYPE_CHECK_MB"),
  ];
  const script = join(
    dirname(createRequire(import.meta.url).resolve("changelens/package.json")),
    "dist",
    "type-check.js",
  );
  // No token is passed on, and no NODE_OPTIONS that could load the project's code.
  const env = { SystemRoot: process.env.SystemRoot, GOMEMLIMIT: `${Math.ceil(megabytes / 2)}MiB` };
  const child = spawn(process.execPath, [script], { env, cwd: dirname(script), windowsHide: true });
  const [timers, pid = 0] = [[] as NodeJS.Timeout[], child.pid];
  let [errors, onAbort] = ["", (): void => {}];
  try {
    return await new Promise<Finding[]>((done, fail) => {
      onAbort = () => fail(context.signal?.reason);
      context.signal?.addEventListener("abort", onAbort);
      const checkMemory = async (): Promise<void> => {
        const used = (await processTree(pid)).reduce((sum, { memory }) => sum + memory, 0);
        if (used > megabytes)
          fail(stopped(`The compiler needed more than the limit of ${megabytes} MB (CHANGELENS_TYPE_CHECK_MB).`));
      };
      const tooSlow = stopped(
        `The compiler took longer than the limit of ${seconds} s (CHANGELENS_TYPE_CHECK_SECONDS).`,
      );
      timers.push(setTimeout(fail, seconds * 1000, tooSlow), setInterval(checkMemory, POLL_INTERVAL));
      const write = (value: unknown): void => void child.stdin.write(`${JSON.stringify(value)}\n`);
      child.stdin.on("error", () => {});
      child.stderr.setEncoding("utf8").on("data", (text: string) => {
        errors = (errors + text).slice(0, 10_000);
      });
      child.on("error", (cause) => fail(stopped(`The compiler could not be started: ${cause.message}.`)));
      child.on("close", () =>
        fail(
          stopped(
            `The compiler failed: ${/^(?:\w*Error|panic): (.{1,200})/m.exec(errors)?.[1] ?? "it gave no reason"}.`,
          ),
        ),
      );
      createInterface(child.stdout).on("line", (line) => {
        const request: Request = JSON.parse(line);
        if (request.type === "result") done(request.findings);
        else if (request.type === "progress") context.progress(request.message);
        else resolve(request).then(write, fail);
      });
      write(job);
    });
  } finally {
    for (const timer of timers) clearTimeout(timer);
    context.signal?.removeEventListener("abort", onAbort);
    // The native compiler is the child's child, and would go on working by itself.
    for (const other of pid && child.exitCode === null ? await processTree(pid) : []) {
      try {
        process.kill(other.pid, "SIGKILL");
      } catch {
        // It has ended by now.
      }
    }
    child.kill("SIGKILL");
  }
}
