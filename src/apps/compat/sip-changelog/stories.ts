import type { Commit, SignedCommit } from "../../../history/commits.ts";

/** A ticket, with the commits that name it. */
export interface Story {
  /** Empty where no pattern was given. */
  name: string;
  /** The pattern's first group, else the name. */
  sortKey: string;
  commits: SignedCommit[];
}

export const messageOf = ({ subject, body }: Commit): string => (body ? `${subject}\n${body}` : subject);

/** A bare project key, such as `MYX`, stands for that project's tickets. */
export const ticketPattern = (written: string): string =>
  /^[a-z][a-z\d]*$/i.test(written) ? `${written}(?:-(\\d+))?` : written;

function matchesIn(message: string, pattern: RegExp): RegExpMatchArray[] {
  if (pattern.global) return [...message.matchAll(pattern)];
  const first = message.match(pattern);
  return first ? [first] : [];
}

const numberIn = ({ sortKey }: Story): number => Number(/\d+/.exec(sortKey)?.[0] ?? Infinity);
const byText = (a: Story, b: Story): number => Number(a.sortKey > b.sortKey) - Number(a.sortKey < b.sortKey);
const byNumber = (a: Story, b: Story): number => numberIn(a) - numberIn(b) || byText(a, b);

/** A commit that no pattern matches is in no story. */
export function storiesOf(commits: readonly SignedCommit[], patterns: readonly RegExp[], isNumeric: boolean): Story[] {
  const stories = new Map<string, Story>();
  for (const commit of commits) {
    for (const pattern of patterns) {
      const spelled = (text: string): string => (pattern.ignoreCase ? text.trim().toUpperCase() : text.trim());
      for (const [whole, group] of matchesIn(messageOf(commit), pattern)) {
        const name = spelled(whole);
        const story = stories.get(name) ?? { name, sortKey: spelled(group || whole), commits: [] };
        if (story.commits.at(-1) !== commit) story.commits.push(commit);
        stories.set(name, story);
      }
    }
  }
  return [...stories.values()].sort(isNumeric ? byNumber : byText);
}
