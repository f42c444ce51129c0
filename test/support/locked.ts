import { ecosystems } from "../../src/ecosystems/index.ts";
import { createContext } from "../../src/io/context.ts";
import { filesOnDisk } from "../../src/io/project-files.ts";
import { upgrades } from "../../src/upgrades/index.ts";
import { readLockfile } from "../../src/upgrades/lockfiles.ts";
import { isolatedEnv } from "./environment.ts";
import { createRepo } from "./git.ts";
import { scratch } from "./scratch.ts";

const context = createContext({ env: isolatedEnv() }, []);

export const lockfileOf = (id, files) => readLockfile(ecosystems[id], filesOnDisk(scratch(files), context));

/** What an ecosystem reads from some files, each package as `name version`, with `@host` if it has a registry. */
export async function lockedIn(id, files) {
  const { dependencies, unlocked } = await lockfileOf(id, files);
  const label = ({ name, version, registry }) => `${name} ${version}${registry ? ` @${new URL(registry).host}` : ""}`;
  const labels = (isDirect) =>
    [...new Set(dependencies.filter(({ declared }) => Boolean(declared) === isDirect).map(label))].sort();
  return { direct: labels(true), indirect: labels(false), unlocked: [...new Set(unlocked)].sort() };
}

/** The same files as other systems and editors save them. */
export const SAVED_AS = {
  "UTF-8": (text) => text,
  "UTF-8 with a byte order mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
};

export const savedAs = (encoding, files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, content]) => [
      path,
      SAVED_AS[encoding](typeof content === "string" ? content : JSON.stringify(content, null, 2)),
    ]),
  );

/** A repository whose last commit has `before`, and whose work tree has `after` too. */
export function changed(before, after) {
  const repo = createRepo(["chore: start"], { files: before });
  repo.write(after);
  return repo.path;
}

export const reviewOf = (cwd, servers, options = {}) =>
  upgrades({ cwd, env: isolatedEnv(Object.assign({}, ...servers.map(({ env }) => env))), ...options });

export const stepsOf = (review) =>
  review.upgrades.map(({ name, from, to, verdict }) => `${name} ${from} ${to} ${verdict}`);
