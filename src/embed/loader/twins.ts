// Older versions of Node link a module's static imports by their specifiers alone, so that two imports of one file under
// different types silently get the same value. A mark on the specifier keeps them apart, and `resolve` takes it off.
import { parse } from "es-module-lexer";
import { isKind } from "./kinds.ts";

const MARK = "#changelens-";
const MAY_HAVE_OURS = /\bwith\s*\{\s*["']?type["']?\s*:\s*["'](?:changelog|text|bytes)/;

export const withoutMark = (specifier: string): string => specifier.split(MARK)[0] ?? specifier;

function staticImports(source: string): { specifier: string; type: string | undefined; end: number }[] {
  try {
    return parse(source)[0].flatMap((found) =>
      found.type === "static" ? { ...found, type: found.attributes?.find(([key]) => key === "type")?.[1] } : [],
    );
  } catch {
    // Node will say what is wrong with it.
    return [];
  }
}

/** The source with its twin imports marked, or null if it has none, as nearly all do. */
export function withSeparateCacheKeys(source: string): string | null {
  if (!MAY_HAVE_OURS.test(source)) return null;
  const imports = staticImports(source);
  const twins = imports.filter(
    ({ specifier, type }) =>
      isKind(type) && imports.some((other) => other.specifier === specifier && other.type !== type),
  );
  if (twins.length === 0) return null;
  return twins.reduceRight((text, { type, end }) => `${text.slice(0, end)}${MARK}${type}${text.slice(end)}`, source);
}
