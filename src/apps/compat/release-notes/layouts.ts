import { formatDate } from "../support/dates.ts";
import type { Commit } from "./types.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};

/** With the entities that EJS writes, so that a file made by the tool does not change. */
export const escapeXml = (value: unknown): string =>
  String(value ?? "").replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? mark);

const messageOf = ({ messageLines }: Commit, lineBreak = "\n"): string => escapeXml(messageLines.join(lineBreak));

export function markdown(commits: readonly Commit[]): string {
  const indented = "\n    ";
  const items = commits.map((commit) => {
    const author = `[${escapeXml(commit.authorName)}](mailto:${escapeXml(commit.authorEmail)})`;
    const details = [`${author} - ${escapeXml(commit.committerDate)}`, "", messageOf(commit, indented)];
    return `\n* __${escapeXml(commit.title)}__\n${indented}${details.join(indented)}\n`;
  });
  return `${items.join("")}\n`;
}

function page(head: string, content: string, scripts = ""): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Release Notes</title>
${head}
</head>
<body>
<div class="container" role="main">
${content}
</div>
${scripts}</body>
</html>
`;
}

const STYLE = `<style>
body { margin: 0; background: #eee; color: #333; font: 1rem/1.5 system-ui, sans-serif; }
.container { max-width: 50rem; margin: auto; padding: 1rem; }
h1 { margin: 3rem 0; font-size: clamp(2rem, 10vw, 4rem); text-align: center; }
.summary { margin: 2rem 0 0.25rem; }
.author { color: #1d6b6b; font-weight: 600; }
.date { color: #595959; font-size: 0.85em; }
.commit { padding: 0.75rem 1rem; border-radius: 4px; background: #333; color: #fff; overflow-x: auto; }
.commit h2 { margin: 0; font-size: inherit; }
.commit pre { margin: 0 0 0 2em; }
</style>`;

export function html(commits: readonly Commit[]): string {
  const items = commits.map((commit) => {
    const author = `<span class="author">${escapeXml(commit.authorName)}</span>`;
    const date = `<span class="date">${escapeXml(commit.committerDate)}</span>`;
    const message = `<h2>${escapeXml(commit.title)}</h2><pre>${messageOf(commit)}</pre>`;
    return `<p class="summary">${author} committed on ${date}</p>\n<div class="commit">${message}</div>\n`;
  });
  return page(
    STYLE,
    `<div class="header title"><h1>Release Notes</h1></div>\n<div class="category">\n${items.join("")}</div>`,
  );
}

// The versions that the tool's page loads, so that a content security policy written for it still fits.
const BOOTSTRAP = "https://maxcdn.bootstrapcdn.com/bootstrap/3.3.7/css/bootstrap.min.css";
const BOOTSTRAP_HASH = "sha384-BVYiiSIFeK1dGmJRAkycuHAHRg32OmUcww7on3RYdg4Va+PmSTsz/K68vbdEjh4u";
const TABLE_STYLES = `<link rel="stylesheet" href="${BOOTSTRAP}" integrity="${BOOTSTRAP_HASH}" crossorigin>
<link rel="stylesheet" href="https://cdn.datatables.net/v/bs/dt-1.10.13/datatables.min.css">`;
const TABLE_SCRIPTS = `<script src="https://cdn.datatables.net/v/bs-3.3.7/jqc-1.12.4/dt-1.10.13/datatables.min.js"></script>
<script>jQuery("#commitTable").DataTable({ pageLength: 25, order: [[0, "desc"]] });</script>
`;

function row(commit: Commit): string {
  const time = Date.parse(commit.committerDate);
  const sortKey = `<span style="display:none">${formatDate(time, "yyyy-MM-dd'T'HH:mm:ss")}&nbsp;</span>`;
  const message = messageOf(commit);
  const cells = [
    `<td nowrap="nowrap">${sortKey}${formatDate(time, "dd-MMM-yyyy HH:mm")}</td>`,
    `<td>${escapeXml(commit.authorName)}</td>`,
    `<td>${escapeXml(commit.title)}${message && `<pre>${message}</pre>`}</td>`,
  ];
  return `<tr>${cells.join("")}</tr>\n`;
}

export function htmlBootstrap(commits: readonly Commit[]): string {
  const content = `<div class="row"><h1>Release Notes</h1></div>
<div class="row">
<div class="header title"><h2>Commits</h2></div>
<table id="commitTable" class="table table-bordered table-striped table-hover">
<thead><tr><th>Date</th><th>Author</th><th>Commit</th></tr></thead>
<tbody>
${commits.map(row).join("")}</tbody>
</table>
</div>`;
  return page(TABLE_STYLES, content, TABLE_SCRIPTS);
}
