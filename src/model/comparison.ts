import { parseTag } from "./tag.ts";

/** What a link to the web app or a call to its API asks for. What is left out is empty. */
export interface Comparison {
  source: string;
  from: string;
  to: string;
  package: string;
}

export function readComparison(query: URLSearchParams): Comparison {
  const read = (name: string): string => query.get(name)?.trim() ?? "";
  const [from, to] = [read("from"), read("to")];
  // Octochangelog's links say `repo`, and their ends are whole tags.
  const tagged = parseTag(from)?.package ?? parseTag(to)?.package;
  return { source: read("source") || read("repo"), from, to, package: read("package") || (tagged ?? "") };
}

export const rangeOf = ({ from, to }: Comparison): string | undefined => (from || to ? `${from}..${to}` : undefined);

export function titleOf(comparison: Comparison): string {
  const { source, from, to } = comparison;
  return `${comparison.package || source} ${from ? `${from} → ${to || "latest"}` : to && `up to ${to}`}`.trim();
}
