import { compare } from "../../src/index.ts";
import { isolatedEnv } from "./environment.ts";

export const versionsOf = (report) => report.releases.map(({ version }) => version);
export const textsOf = (report) => report.changes.map(({ text }) => text);
export const codesOf = (report) => report.warnings.map(({ code }) => code);

/** The library's `compare` for one user, whose home and cache last from call to call. */
export function userWith(...environments) {
  const env = isolatedEnv(Object.assign({}, ...environments));
  return { env, compare: (source, range, options) => compare(source, range, { cwd: env.HOME, env, ...options }) };
}
