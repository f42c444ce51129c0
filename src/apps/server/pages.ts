import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { oneLine } from "../../core/render/printable.ts";
import { escapeHtml } from "../../core/render/to-html.ts";
import { readComparison, titleOf } from "../../core/report/comparison.ts";
import { Payload } from "./payload.ts";
import type { Settings } from "./settings.ts";

const PAGES = ["/", "/compare", "/paste", "/upgrades"];

/** The title and the preview of a link come from the address alone, so that the page waits for no forge. */
function headOf(url: URL, origin: string): string {
  const comparison = readComparison(url.searchParams);
  const subject = url.pathname === "/compare" && comparison.source ? oneLine(titleOf(comparison)).slice(0, 200) : "";
  const title = escapeHtml(subject ? `${subject} · changelens` : "changelens");
  const description = escapeHtml(
    `Everything that changed ${subject ? `in ${subject}` : "between two versions"}, breaking changes first.`,
  );
  return `<title>${title}</title>
    <meta name="description" content="${description}">
    <meta property="og:title" content="${title}">
    <meta property="og:description" content="${description}">
    <meta property="og:type" content="website">
    <meta property="og:url" content="${escapeHtml(origin + url.pathname + url.search)}">
    <meta name="twitter:card" content="summary">`;
}

/** Serves the built page from memory, so that no request names a path on disk. */
export function createPages(folder: string, settings: Settings): Hono {
  const pages = new Hono();
  for (const name of readdirSync(join(folder, "assets"))) {
    const asset = new Payload(readFileSync(join(folder, "assets", name)), getMimeType(name) ?? "text/plain", 9);
    pages.get(`/assets/${name}`, (c) => asset.send(c, "public, max-age=31536000, immutable"));
  }
  const shell = readFileSync(join(folder, "index.html"), "utf8");
  pages.get("*", (c) => {
    const url = new URL(c.req.url);
    const html = shell.replace(/<title>.*<\/title>/, () => headOf(url, settings.origin ?? url.origin));
    return new Payload(html, "text/html; charset=utf-8").send(c, "no-cache", PAGES.includes(url.pathname) ? 200 : 404);
  });
  return pages;
}
