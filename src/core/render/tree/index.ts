import type { Element, ElementContent } from "hast";
import type { Repository } from "../../model/report.ts";
import { pageUrl } from "../../model/repository.ts";
import { stripControlCharacters } from "../printable.ts";
import { fromMarkdown } from "./markdown.ts";
import { element, text, textOf } from "./nodes.ts";
import { linkReferences, shortAddress, withEmoji } from "./references.ts";

/** Where the links of a note point. */
export interface Origin {
  repository?: Repository | undefined;
  changelogUrl?: string | undefined;
}

/** An address that is safe to link to, or null. */
export function safeUrl(address: string | null | undefined, base?: string): string | null {
  if (!address) return null;
  if (/^https?:\/\/[\w!#$%&'*+,./:;=?@~-]+$/.test(address)) return address;
  if (!URL.canParse(address, base)) return null;
  const url = new URL(address, base);
  return /^(?:https?|mailto):$/.test(url.protocol) ? url.href : null;
}

function resolve(address: unknown, { repository, changelogUrl }: Origin): string | null {
  if (typeof address !== "string") return null;
  const root = repository && pageUrl(repository, "file", "");
  // On a forge, "/docs" starts at the root of the repository.
  const isRooted = root && /^\/(?!\/)/.test(address) && !address.startsWith(new URL(repository.url).pathname);
  return isRooted ? safeUrl(address.slice(1), root) : safeUrl(address, changelogUrl ?? root);
}

function finishLink(link: Element, origin: Origin): ElementContent[] {
  const href = resolve(link.properties.href, origin);
  const [only] = link.children;
  if (href && only?.type === "text" && only.value === link.properties.href)
    only.value = shortAddress(only.value, origin.repository);
  link.children = finish(link.children, origin, true);
  link.properties.href = href ?? undefined;
  return href ? [link] : link.children;
}

function finishImage(image: Element, origin: Origin): ElementContent {
  const written = String(image.properties.src);
  const src = resolve(image.properties.src, origin);
  const alt = stripControlCharacters(String(image.properties.alt ?? ""));
  if (!src) return text(alt);
  image.properties.src = src === written ? src : src.replace("/blob/", "/raw/");
  image.properties.alt = alt;
  return image;
}

function finishNode(node: ElementContent, origin: Origin, inLink: boolean): ElementContent[] {
  if (node.type !== "element") {
    const value = stripControlCharacters(node.value);
    return inLink ? [text(withEmoji(value))] : linkReferences(value, origin.repository);
  }
  if (node.tagName === "a") return inLink ? finish(node.children, origin, true) : finishLink(node, origin);
  if (node.tagName === "img") return [finishImage(node, origin)];
  node.children =
    node.tagName === "code" ? [text(stripControlCharacters(textOf(node)))] : finish(node.children, origin, inLink);
  // A heading in a note must not join the outline of the report.
  return [/^h\d$/.test(node.tagName) ? element("p", {}, [element("strong", {}, node.children)]) : node];
}

function finish(nodes: readonly ElementContent[], origin: Origin, inLink: boolean): ElementContent[] {
  const finished: ElementContent[] = [];
  for (const node of nodes) for (const part of finishNode(node, origin, inLink)) finished.push(part);
  return finished;
}

/** Other people's Markdown as a tree that holds only allowed elements and addresses. Every view is made from it. */
export function toTree(markdown: string, origin: Origin): ElementContent[] {
  return finish(fromMarkdown(markdown), origin, false);
}
