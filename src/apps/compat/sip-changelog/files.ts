import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { groupBy } from "../../../core/model/collections.ts";
import { escapeMarkdown } from "../../../core/model/markup.ts";
import { pageUrl } from "../../../core/model/repository.ts";
import { oneLine } from "../../../core/render/printable.ts";
import type { Commit } from "../../../history/commits.ts";
import { unwritable } from "../../../io/files.ts";
import { applyEdit, planEdit, readTextFile } from "../../../io/text-file.ts";
import type { Group } from "./formats.ts";
import type { Project } from "./project.ts";
import { messageOf, type Story } from "./stories.ts";

export const FOLDER = "docs/_docs/05-changelogs";
const NO_TICKET = "No ticket";

type Ticket = [id: string, days: [day: string, commits: Commit[]][]];

/** `fix: !MYA-12! …` marks technical work, which testers need not read of. */
const isTechnical = (commit: Commit, ticket: string): boolean =>
  messageOf(commit).toUpperCase().includes(`!${ticket.toUpperCase()}!`);

function ticketsOf(stories: readonly Story[]): Ticket[] {
  return stories.flatMap(({ name, commits }): Ticket[] => {
    const shown = commits.filter((commit) => !name || !isTechnical(commit, name));
    const days = [...groupBy(shown, ({ date }) => date.slice(0, 10))];
    return days.length > 0 ? [[oneLine(name) || NO_TICKET, days.sort(([a], [b]) => (a < b ? 1 : -1))]] : [];
  });
}

const titleOf = ({ subject }: Commit): string => oneLine(subject);

function json(tickets: readonly Ticket[]): string {
  const entries = tickets.map(([id, days]) => [
    id,
    Object.fromEntries(days.map(([day, commits]) => [day, commits.map(titleOf)])),
  ]);
  return `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
}

function outline(
  tickets: readonly Ticket[],
  mark: string,
  ticket: (id: string) => string,
  line: (commit: Commit) => string,
): string {
  const lines = tickets.flatMap(([id, days]) => [
    `${mark}${ticket(id)}\n`,
    ...days.flatMap(([day, commits]) => [
      `\t${mark}${day}\n`,
      ...commits.map((commit) => `\t\t${mark}${line(commit)}\n`),
    ]),
  ]);
  return lines.join("");
}

const percentEncoded = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;

function link(text: string, address: string | null | undefined): string {
  const shown = escapeMarkdown(text).replaceAll("]", "\\]");
  return address ? `[${shown}](${oneLine(address).replace(/[ ()<>]/g, percentEncoded)})` : shown;
}

function markdown(tickets: readonly Ticket[], title: string, { ticketBase, repository }: Project): string {
  const ticket = (id: string): string =>
    link(id, id === NO_TICKET ? null : ticketBase && ticketBase + encodeURIComponent(id));
  const line = (commit: Commit): string =>
    link(titleOf(commit), repository && pageUrl(repository, "commit", commit.hash));
  return `# ${escapeMarkdown(oneLine(title))}\n\n${outline(tickets, "- ", ticket, line)}`;
}

/** The name that a tag would have, for what is not deployed: no environment, and the time of the last commit. */
function pendingTag({ commits: [last] }: Group, { gitName = "unreleased" }: Project): string {
  const time = new Date(last?.date ?? 0).toISOString().replace(/\D|\d{3}Z/g, "");
  return `dt-${gitName}-NONE-${time}`;
}

/** A tag may hold a slash, and characters that Windows allows in no name. */
const fileStem = (tag: string): string =>
  `cl-${oneLine(tag)
    .replace(/^dt-/, "")
    .replace(/[%/\\<>:"|?*]/g, percentEncoded)}`;

/** Writes JSON, text and Markdown for each deployment, and gives the number of files that changed. */
export async function writeFiles(groups: readonly Group[], project: Project): Promise<number> {
  const files = groups.flatMap((group) => {
    const tickets = ticketsOf(group.stories);
    const tags = group.tags.length > 0 ? group.tags : tickets.length > 0 ? [pendingTag(group, project)] : [];
    return tags.flatMap((tag) => {
      const title = project.name ? `${project.name}: ${tag}` : tag;
      const texts = {
        json: json(tickets),
        txt: outline(tickets, "", String, titleOf),
        md: markdown(tickets, title, project),
      };
      return Object.entries(texts).map(([ending, text]) => ({ name: `${FOLDER}/${fileStem(tag)}.${ending}`, text }));
    });
  });
  if (files.length === 0) return 0;
  await mkdir(join(project.root, FOLDER), { recursive: true }).catch((error: unknown) => {
    throw unwritable(FOLDER, error);
  });
  let changed = 0;
  for (const { name, text } of files) {
    const file = await readTextFile(join(project.root, name), { name });
    if (!file.status || file.text !== text) changed++;
    await applyEdit(await planEdit(file, text));
  }
  return changed;
}
