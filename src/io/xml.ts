import { parseXml as parse, type XmlElement } from "@rgrove/parse-xml";
import { limits } from "../core/model/limits.ts";

export type { XmlElement };

/** The root element. Entities that a document defines are never expanded, and nothing outside it is read. */
export function parseXml(text: string): XmlElement {
  const tooDeep = `it is nested more than ${limits.nesting} levels deep`;
  let root: XmlElement | null;
  try {
    ({ root } = parse(text.trimStart(), { ignoreUndefinedEntities: true }));
  } catch (error) {
    // The parser recurses.
    throw error instanceof RangeError ? new Error(tooDeep) : error;
  }
  if (!root) throw new Error("it has no root element");
  for (let [level, depth] = [[root], 0]; level.length > 0; level = level.flatMap((parent) => select(parent, "*")))
    if (++depth > limits.nesting) throw new Error(tooDeep);
  return root;
}

/** The elements at the end of a path of names, in which `*` is any. */
export function select(parent: XmlElement | undefined, path: string): XmlElement[] {
  let found = parent ? [parent] : [];
  for (const name of path.split("/")) {
    const children = found.flatMap((element) => element.children as XmlElement[]);
    found = children.filter((child) => child.type === "element" && (name === "*" || child.name === name));
  }
  return found;
}

export const textAt = (parent: XmlElement | undefined, path: string): string | undefined =>
  select(parent, path)[0]?.text.trim() || undefined;
