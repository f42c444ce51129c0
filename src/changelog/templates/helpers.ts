import { oneLine } from "../../core/render/printable.ts";
import { escapeText } from "../../core/render/to-markdown.ts";
import type { Helpers } from "./engines.ts";

const asText = (value: unknown): string => String(value ?? "");

/** Without a key, an author goes by its name and an issue by its id. */
function fieldOf(item: unknown, key: unknown): unknown {
  if (typeof item !== "object" || item === null) return typeof key === "string" ? "" : item;
  const own = (typeof key === "string" ? [key] : ["name", "id"]).find((name) => Object.hasOwn(item, name));
  return own && (Reflect.get(item, own) || "");
}

/** Handlebars adds its options as a last argument, so an argument that may be left out is checked. */
export const helpers: Helpers = {
  eq: (a: unknown, b: unknown) => a === b,
  join: (items: unknown, separator: unknown, key: unknown) =>
    (Array.isArray(items) ? items : [])
      .map((item) => asText(fieldOf(item, key)))
      .filter(Boolean)
      .join(typeof separator === "string" ? separator : ", "),
  json: (value: unknown) => JSON.stringify(value ?? null),
  escapeMarkdown: (value: unknown) => escapeText(oneLine(asText(value))),
};
