import type { ElementContent } from "hast";
import { element, text } from "../../core/render/tree/nodes.ts";

// A link to an issue leaves a note in that issue, unless it goes through GitHub's redirect host.
const ISSUE_PAGE = /^https?:\/\/(?:www\.)?github\.com(?=\/[^/]+\/[^/]+\/(?:issues|pull|discussions)\/\d)/i;
const USER = String.raw`(?<![a-z\d])@[a-z\d][\w-]{0,100}(?:/[\w-]{1,100}(?:[./][\w-]{1,100}){0,5})?`;
const ISSUE = String.raw`(?:(?<![\w/.-])[\w-]{1,40}(?:/[\w.-]{1,100})?)?(?:#|(?<![\w!])!)\d+|GH-\d+`;
const ADDRESS = String.raw`(?:https?://)?(?:www\.)?github\.com/[\w.-]{1,100}/[\w.-]{1,100}/(?:issues|pull|discussions)/\d+`;
const IN_TEXT = new RegExp(`(${ADDRESS}|${USER}|${ISSUE})`, "i");
const IN_LINK = new RegExp(`(${USER})`, "i");

/** Some services find a mention even in code, so a zero-width space breaks it. A package's name must stay whole. */
const inert = (reference: string): ElementContent =>
  element("code", {}, [text(reference.includes("/") ? reference : reference.replace("@", "@\u200b"))]);

/** A tree that can be posted as a comment: it notifies no one, and shows up in no one's issue. */
export function quiet(nodes: readonly ElementContent[], inLink = false): ElementContent[] {
  return nodes.flatMap((node): ElementContent | ElementContent[] => {
    if (node.type !== "element") {
      return node.value.split(inLink ? IN_LINK : IN_TEXT).map((part, index) => (index % 2 ? inert(part) : text(part)));
    }
    if (node.tagName === "code" || node.tagName === "pre") return node;
    if (node.tagName !== "a") return { ...node, children: quiet(node.children, inLink) };
    const href = String(node.properties.href).replace(ISSUE_PAGE, "https://redirect.github.com");
    return element("a", { href }, quiet(node.children, true));
  });
}
