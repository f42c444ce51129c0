import { oneLine } from "../printable.ts";
import { escapeText } from "../to-markdown.ts";
import type { Helpers } from "./engines.ts";

const asText = (value: unknown): string => String(value ?? "");

/** Handlebars adds its options as a last argument, so an argument that may be left out is checked. */
export const helpers: Helpers = {
  eq: (a: unknown, b: unknown) => a === b,
  join: (items: unknown, separator: unknown, key: unknown) =>
    (Array.isArray(items) ? items : [])
      .map((item) => asText(typeof key === "string" ? (Object.hasOwn(item, key) && item[key]) || "" : item))
      .filter(Boolean)
      .join(typeof separator === "string" ? separator : ", "),
  json: (value: unknown) => JSON.stringify(value ?? null),
  escapeMarkdown: (value: unknown) => escapeText(oneLine(asText(value))),
};
