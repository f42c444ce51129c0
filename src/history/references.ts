import { matchesOf } from "../core/model/collections.ts";
import { escapeMarkdown } from "../core/model/markup.ts";
import type { Issue, PullRequest, Repository } from "../core/model/report.ts";
import { pageUrl, pullRequestUrl } from "../core/model/repository.ts";
import type { Commit } from "./commits.ts";
import { closedIn } from "./footers.ts";
import type { Work } from "./work.ts";

export interface Tracker {
  repository?: Repository | undefined;
  /** Finds tickets. Its first group, if it has one, is the ticket. */
  issuePattern?: RegExp | undefined;
  /** With `{id}` in it. */
  issueUrl?: string | undefined;
}

const ADDRESS = /^(https?:\/\/[\w.:-]+\/([\w./~-]+?))(?:\/-)?\/(?:issues|pulls?|merge_requests)\/(\d+)/;
const REFERENCE = /https?:\/\/[\w#%+./:=?@~&-]{1,500}|(?<![\w/&])(?:([\w-]{1,40}\/[\w.-]{1,100})?#|GH-)(\d{1,9})\b/gi;
const NUMBER = /(?<![\w/&])#(\d{1,9})\b/g;

const signIn = ({ subject, body }: Commit): string =>
  /\(!\d+\)$/.test(subject) || body.includes("See merge request") ? "!" : "#";
const mayRefer = ({ title, footers }: Work): boolean => footers.references.length > 0 || title.includes("#");

/** Names and links the issues, tickets and pull requests that commits mention. */
export class References {
  private readonly repository: Repository | undefined;
  /** What the forge writes before the number of a pull request. */
  private readonly sign: string | undefined;
  private readonly issueUrl: string | undefined;
  private readonly tickets: RegExp | undefined;

  constructor({ repository, issuePattern, issueUrl }: Tracker) {
    this.repository = repository;
    this.sign = repository && (repository.forge === "gitlab" || repository.forge === "azure" ? "!" : "#");
    this.issueUrl = issueUrl;
    this.tickets = issuePattern ? new RegExp(issuePattern, "g") : issueUrl ? NUMBER : undefined;
  }

  pullRequestOf({ number, footers, details, commit }: Work): PullRequest | undefined {
    if (number === undefined) return undefined;
    const { repository } = this;
    const written = footers.pullRequestUrl && ADDRESS.exec(footers.pullRequestUrl);
    const pullRequest: PullRequest = written
      ? { id: this.shortened(written), url: written[0] }
      : {
          id: `${this.sign ?? signIn(commit)}${number}`,
          url: repository ? pullRequestUrl(repository, number) : null,
        };
    return details ? { ...pullRequest, labels: details.labels, body: details.body } : pullRequest;
  }

  /** What a piece of work and its parts close or refer to, each once, but for its own pull request. */
  issuesOf(works: readonly Work[], pullRequest: PullRequest | undefined): Issue[] | undefined {
    if (!this.tickets && !works.some(mayRefer)) return undefined;
    const issues = new Map<string, Issue>();
    const add = (found: readonly Issue[], closes: boolean): void => {
      for (const { id, url } of found) {
        if (closes) issues.set(id, { id, url, closes });
        else if (!issues.has(id)) issues.set(id, { id, url });
      }
    };
    for (const { title, footers, commit } of works) {
      if (this.tickets) add(this.ticketsIn(`${title}\n${commit.subject}\n${commit.body}`), false);
      for (const value of closedIn(title)) add(this.issuesIn(value), true);
      for (const { value, closes } of footers.references) add(this.issuesIn(value), closes);
    }
    if (pullRequest) issues.delete(pullRequest.id);
    return issues.size > 0 ? [...issues.values()] : undefined;
  }

  /** Plain text as Markdown, with its tickets linked. Every view links `#12` to the forge by itself. */
  readonly prose = (text: string): string => {
    if (!this.tickets || !this.issueUrl) return escapeMarkdown(text);
    let [markdown, done] = ["", 0];
    for (const match of text.matchAll(this.tickets)) {
      const { id, url } = this.ticket(match);
      const start = text.indexOf(id, match.index);
      if (!match[0] || start < done || start >= match.index + match[0].length) continue;
      const label = escapeMarkdown(id).replaceAll("]", "\\]");
      markdown += `${escapeMarkdown(text.slice(done, start)).replace(/!$/, "\\!")}[${label}](${url})`;
      done = start + id.length;
    }
    return markdown + escapeMarkdown(text.slice(done));
  };

  private ticket([all = "", group]: readonly string[]): Issue {
    const key = (group ?? all).replace(/^#/, "");
    const id = /^\d+$/.test(key) && all.includes(`#${key}`) ? `#${key}` : key;
    const url = this.issueUrl?.replaceAll("{id}", encodeURIComponent(key));
    if (url)
      return { id, url: url.replace(/[\s()<>]/g, (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`) };
    return { id, url: this.repository && /^\d+$/.test(key) ? pageUrl(this.repository, "issue", key) : null };
  }

  /** The matches of the user's own pattern. */
  private ticketsIn(text: string): Issue[] {
    if (!this.tickets || this.tickets === NUMBER) return [];
    return [...text.matchAll(this.tickets)].filter(([all]) => all).map((match) => this.ticket(match));
  }

  private issuesIn(value: string): Issue[] {
    const tickets = this.ticketsIn(value);
    if (tickets.length > 0) return tickets;
    return matchesOf(REFERENCE, value)
      .map((match) => this.issueAt(match[0], match[1], match[2]))
      .filter((issue) => issue !== null);
  }

  private issueAt(written: string, project: string | undefined, number: string | undefined): Issue | null {
    if (!number) {
      const address = ADDRESS.exec(written);
      return address && { id: this.shortened(address), url: address[0] };
    }
    if (!project && this.tickets === NUMBER) return this.ticket([`#${number}`, number]);
    const { repository } = this;
    const home =
      repository && project ? { ...repository, url: `${new URL(repository.url).origin}/${project}` } : repository;
    return { id: `${project ?? ""}#${number}`, url: home ? pageUrl(home, "issue", number) : null };
  }

  /** `#12` in our own repository, and `owner/name#12` in another. */
  private shortened([all, base = "", path, number]: RegExpExecArray): string {
    const isOwn = base.toLowerCase() === this.repository?.url.toLowerCase();
    return `${isOwn ? "" : path}${all.includes("/merge_requests/") ? "!" : "#"}${number}`;
  }
}
