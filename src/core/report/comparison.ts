import { parseRepository } from "../model/repository.ts";
import { parseTag } from "../versions/tag.ts";

/** What a link to the web app or a call to its API asks for. What is left out is empty. */
export interface Comparison {
  source: string;
  from: string;
  to: string;
  package: string;
}

/** A forge's page of a comparison or a release names its versions. */
export function versionsInAddress(source: string): { source: string; from: string; to: string } | null {
  const address = source.slice(0, 2000).replace(/[?#].*/s, "");
  const path = parseRepository(address)?.path;
  if (!path) return null;
  const project = address.slice(0, address.indexOf(`/${path}`) + path.length + 1);
  const match = /^(?:\/-)?\/(?:compare\/(.+?)\.{2,3}|releases\/(?:tag\/)?)(.+?)\/?$/.exec(
    address.slice(project.length),
  );
  const [from = "", to = ""] =
    match?.slice(1).map((end = "") => end.replace(/%(?:40|2F|2B)/gi, decodeURIComponent)) ?? [];
  // A comparison may end at a branch, which holds all the releases since.
  return parseTag(from || to) ? { source: project, from, to: parseTag(to) ? to : "" } : null;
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
