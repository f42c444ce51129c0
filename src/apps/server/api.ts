import { Hono, type Context as Request } from "hono";
import { compareForServer } from "../../compare/index.ts";
import { listVersions } from "../../compare/versions.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Source, Warning, WarningCode } from "../../core/model/report.ts";
import { type Comparison, rangeOf, readComparison } from "../../core/report/comparison.ts";
import { digest } from "../../io/cache.ts";
import { type Context, type ContextOptions, createContext } from "../../io/context.ts";
import { StatusError } from "../../io/transport.ts";
import { withWatchdog } from "../../io/watchdog.ts";
import { configuredGitHub } from "../../sources/forges/github/access.ts";
import { withHttp } from "../../sources/online.ts";
import type { Target } from "../../upgrades/options.ts";
import { type Answer, Answers } from "./answers.ts";
import { readProject } from "./project.ts";
import type { Session } from "./protocol.ts";
import type { SharedStore } from "./redis.ts";
import { search } from "./search.ts";
import type { Settings } from "./settings.ts";
import type { SignIn } from "./sign-in.ts";

const MAX_QUERY_LENGTH = 2000;
/** What a second try may well put right. */
const PASSING: readonly WarningCode[] = [
  "notes-unavailable",
  "releases-cut-off",
  "stale-cache",
  "from-tarball",
  "from-installed",
];

function lasts(source: Source | null, warnings: readonly Warning[]): boolean {
  return source?.kind !== "file" && source?.kind !== "git" && !warnings.some(({ code }) => PASSING.includes(code));
}

function badRequest(problem: string): ChangelensError {
  return new ChangelensError("bad-source", `The request ${problem}.`, {
    hint: "Ask as in ?source=express&from=4.18.0&to=latest",
  });
}

function comparisonIn(c: Request): Comparison {
  const comparison = readComparison(new URL(c.req.url).searchParams);
  if (comparison.source) return comparison;
  throw badRequest("names no source");
}

/** A token can expire or be revoked. For a package, GitHub's refusal is the cause of the error. */
function isRevoked(error: unknown, { env }: Settings): boolean {
  const refusal = error instanceof ChangelensError && error.cause instanceof StatusError ? error.cause : error;
  if (!(refusal instanceof StatusError) || refusal.status !== 401) return false;
  return refusal.origin === new URL(configuredGitHub(env).api).origin;
}

/** Servers that share a Redis share answers only if they would have given the same ones. */
function outlookOf({ isPublic, cwd, env }: Settings): string {
  const services = Object.entries(env).filter(([name]) => /_API_URL$|^npm_config_registry$/i.test(name));
  const tokens = Object.entries(env).filter(([name]) => /_TOKEN$/.test(name));
  return digest(JSON.stringify([services.sort(), isPublic || [cwd, tokens.sort()]]));
}

export function createApi(settings: Settings, shared: SharedStore | undefined, signIn: SignIn | undefined): Hono {
  const { cwd, env, isPublic, offline } = settings;
  const [api, answers, outlook] = [new Hono(), new Answers(shared), outlookOf(settings)];

  async function answer(
    c: Request,
    question: unknown,
    work: (context: Context, warnings: Warning[]) => Promise<Answer>,
  ): Promise<Response> {
    const gitHubToken = signIn?.account.read(c)?.token;
    const warnings: Warning[] = [];
    const visitor = { isPublic, gitHubToken };
    const run = (options: ContextOptions): Promise<Answer> =>
      work({ ...createContext(options, warnings), cache: shared, visitor }, warnings);
    try {
      const key = JSON.stringify([c.req.path, question, outlook, gitHubToken]);
      const prepared = await answers.get(key, () => withWatchdog<ContextOptions, Answer>(settings, run));
      return await prepared.payload.send(
        c,
        isPublic && !gitHubToken && prepared.lasts ? "public, max-age=60" : "private, no-cache",
      );
    } catch (error) {
      if (!gitHubToken || !isRevoked(error, settings)) throw error;
      signIn?.account.remove(c);
      throw new ChangelensError("unauthorized", "GitHub no longer accepts your sign-in.", {
        hint: "Sign in again, or try again without.",
      });
    }
  }

  api.use((c, next) => {
    if (new URL(c.req.url).search.length <= MAX_QUERY_LENGTH) return next();
    throw badRequest(`is longer than ${MAX_QUERY_LENGTH} characters`);
  });

  api.get("/compare", (c) => {
    const comparison = comparisonIn(c);
    return answer(c, comparison, async ({ cache, visitor, signal, progress }) => {
      const range = rangeOf(comparison);
      const options = { cwd, env, offline, signal, onProgress: progress, package: comparison.package || undefined };
      const report = await compareForServer({ cache, visitor }, comparison.source, range, options);
      // Without a range, a local answer starts at whatever is installed just now.
      return { value: report, lasts: lasts(report.source, report.warnings) && (isPublic || range !== undefined) };
    });
  });

  api.get("/versions", (c) => {
    const { source, package: name } = comparisonIn(c);
    return answer(c, [source, name], async (context, warnings) => {
      const versions = await listVersions(source, name || undefined, context);
      return { value: { ...versions, warnings }, lasts: lasts(versions.source, warnings) };
    });
  });

  api.get("/search", (c) => {
    const text = c.req.query("q") ?? "";
    return answer(c, text, async (context, warnings) => {
      const results = await search(text, withHttp(context));
      return { value: { results, warnings }, lasts: warnings.length === 0 };
    });
  });

  api.get("/session", (c) => {
    const session: Session = {
      isPublic,
      canSignIn: signIn !== undefined,
      login: signIn?.account.read(c)?.login ?? null,
    };
    return c.json(session, 200, { "cache-control": "no-store" });
  });

  if (!isPublic) {
    api.get("/project", (c) =>
      answer(c, null, async (context) => ({ value: await readProject(context), lasts: false })),
    );
    api.get("/upgrades", (c) => {
      const { since, target, all } = c.req.query();
      // The library checks the target.
      const question = {
        since: since || undefined,
        target: (target || undefined) as Target | undefined,
        all: all === "true",
      };
      return answer(c, question, async ({ cache, visitor, signal, progress }) => {
        const { upgradesForServer } = await import("../../upgrades/index.ts");
        const options = { cwd, env, offline, signal, onProgress: progress, ...question };
        return { value: await upgradesForServer({ cache, visitor }, options), lasts: false };
      });
    });
  }
  return api;
}
