import { parseRepository } from "../../../core/model/repository.ts";
import { readPackageJson } from "../../../io/config/files.ts";
import { unscoped } from "../../../sources/packages.ts";

/** A repository on GitHub. */
export interface Project {
  owner: string;
  name: string;
}

const DEFAULT: Project = { owner: "nodejs", name: "node" };

const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

async function fromManifest(): Promise<Project> {
  const { name, repository, bugs, homepage, author } = Object(await readPackageJson("."));
  const packageName = unscoped(textOf(name));
  const pages = [bugs?.url ?? bugs, homepage].map(textOf).filter((url) => /\/\/github\.com\/|\/issues$/.test(url));
  const location = [textOf(repository?.url ?? repository), ...pages].map((url) => parseRepository(url)).find(Boolean);
  if (location) {
    const [owner = "", found = ""] = location.path.split("/").slice(-2);
    return { owner, name: found.toLowerCase() === packageName ? packageName : found };
  }
  const owner = /^[\w-]+$/.exec(textOf(author))?.[0] ?? /\/\/([\w-]+)\.github\.io/.exec(textOf(homepage))?.[1];
  return owner ? { owner, name: packageName || DEFAULT.name } : DEFAULT;
}

export async function findProject([owner, name]: readonly string[]): Promise<Project> {
  if (owner && name) return { owner, name };
  const found = await fromManifest();
  return { ...found, owner: owner || found.owner };
}

export const urlOf = ({ owner, name }: Project): string => `https://github.com/${owner}/${name}`;
