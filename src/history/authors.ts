import { groupBy } from "../core/model/collections.ts";
import { escapeMarkdown } from "../core/model/markup.ts";
import type { Author, Change } from "../core/model/report.ts";
import type { Git } from "../io/git.ts";
import type { Person } from "./commits.ts";
import type { Footers } from "./footers.ts";
import type { Work } from "./work.ts";

const NOREPLY = /^(?:\d+\+)?([a-z\d][\w-]{0,38})@users\.noreply\.github\.com$/i;

/** Git applies `.mailmap` to authors, but not to the co-authors that a message names. */
export async function mapCoAuthors(git: Git, releases: readonly (readonly Work[])[]): Promise<void> {
  const named: Footers["coAuthors"] = [];
  const collect = ({ footers, parts }: Work): void => {
    if (footers.coAuthors.length > 0) for (const person of footers.coAuthors) named.push(person);
    if (parts.length > 0) parts.forEach(collect);
  };
  for (const works of releases) works.forEach(collect);
  const byContact = groupBy(named, ({ name, email }) => (email ? `${name} <${email}>` : ""));
  const contacts = [...byContact.keys()].filter((contact) => /^[^<>]*<[^<>]*>$/.test(contact));
  if (contacts.length === 0) return;
  const lines = (await git.run(["check-mailmap", "--stdin"], { input: `${contacts.join("\n")}\n` })).split("\n");
  contacts.forEach((contact, index) => {
    const line = lines[index] ?? contact;
    const mapped = line === contact ? undefined : /^(?<name>.+) <(?<email>.*)>$/.exec(line)?.groups;
    if (mapped) for (const person of byContact.get(contact) ?? []) Object.assign(person, mapped);
  });
}

function toAuthor({ name, email }: Person): Author {
  const handle = email.endsWith(".github.com") && NOREPLY.exec(email)?.[1];
  return handle ? { name, handle } : { name };
}

/** Puts first the one who opened the pull request. With nothing to match them by, they are taken for its first author. */
function withOpener(authors: readonly Author[], opener: Author, isMerger: boolean): Author[] {
  const isOpener = ({ name, handle }: Author): boolean =>
    name === opener.name || (handle ?? name).toLowerCase() === opener.handle?.toLowerCase();
  const own = authors.find(isOpener) ?? (authors[0]?.handle && !isMerger ? undefined : authors[0]);
  const name = own && !isMerger ? own.name : opener.name;
  return [{ ...opener, name }, ...authors.filter((author) => author !== own)];
}

/** Who did the work: for a pull request, those who wrote its commits, and not whoever merged it. */
export function authorsOf(work: Work): Author[] {
  const { commit, parts, footers, details } = work;
  if (parts.length === 0 && footers.coAuthors.length === 0 && !details) return [toAuthor(commit.author)];
  const authors: Author[] = [];
  const seen = new Set<string>();
  const add = (person: Person): void => {
    const { name, email } = person;
    if (seen.has(name) || seen.has(email || name)) return;
    seen.add(name).add(email || name);
    authors.push(toAuthor(person));
  };
  if (parts.length === 0) add(commit.author);
  for (const part of parts.toReversed()) add(part.commit.author);
  footers.coAuthors.forEach(add);
  for (const part of parts) part.footers.coAuthors.forEach(add);
  return details?.author
    ? withOpener(authors, details.author, parts.length === 0 && commit.parents.length > 1)
    : authors;
}

/** One change that names everyone who worked on these, by their handle where it is known. Bots are left out. */
export function creditsFor(changes: readonly Change[], version: string): Change[] {
  const authors = changes.flatMap(({ commit }) => commit?.authors ?? []).filter(({ name }) => !name.endsWith("[bot]"));
  const handles = new Map(authors.flatMap(({ name, handle }) => (handle ? [[name, `@${handle}`] as const] : [])));
  const names = new Set(
    authors.map(({ name, handle }) => (handle ? `@${handle}` : (handles.get(name) ?? escapeMarkdown(name)))),
  );
  const key = (name: string): string => name.replace(/^@/, "").toLowerCase();
  const text = [...names].sort((a, b) => (key(a) < key(b) ? -1 : 1)).join(", ");
  const credit = { heading: null, text, breaking: null, rule: "contributors", line: null, endLine: null };
  return text ? [{ version, category: "credits", ...credit }] : [];
}
