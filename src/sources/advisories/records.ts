import * as v from "valibot";
import { groupBy } from "../../core/model/collections.ts";
import { type Advisory, severities } from "../../core/model/report.ts";

const text = v.fallback(v.optional(v.string()), undefined);

export interface OsvRecord {
  id: string;
  aliases: string[];
  summary?: string | undefined;
  details?: string | undefined;
  withdrawn?: string | undefined;
  severity: { score: string }[];
  database_specific: { severity?: string | undefined };
}

export const recordSchema: v.GenericSchema<unknown, OsvRecord> = v.object({
  id: v.string(),
  aliases: v.fallback(v.array(v.string()), []),
  summary: text,
  details: text,
  withdrawn: text,
  severity: v.fallback(v.array(v.object({ score: v.string() })), []),
  database_specific: v.fallback(v.object({ severity: text }), {}),
});

const STATUSES = ["introduced", "remains", "fixed"];
const MAX_SUMMARY_LENGTH = 200;

/** GitHub's records have a word for it. Others have only a CVSS vector. */
async function severityOf(records: readonly OsvRecord[]): Promise<Advisory["severity"]> {
  if (records.some(({ id, aliases }) => [id, ...aliases].some((name) => name.startsWith("MAL-")))) return "malicious";
  const words = records.map((record) => record.database_specific.severity?.toLowerCase().replace("medium", "moderate"));
  const [named, vector] = [
    severities.find((word) => words.includes(word)),
    records.flatMap(({ severity }) => severity)[0]?.score,
  ];
  if (named || !vector) return named ?? null;
  const score = (await import("./cvss.ts")).scoreOf(vector);
  return score ? (score >= 9 ? "critical" : score >= 7 ? "high" : score >= 4 ? "moderate" : "low") : null;
}

/** The records that are about one flaw. Aliases are symmetric and transitive. */
function groupAliases(records: readonly OsvRecord[]): OsvRecord[][] {
  const leaders = new Map<string, string>();
  const leaderOf = (id: string): string => (leaders.has(id) ? leaderOf(leaders.get(id) ?? id) : id);
  for (const { id, aliases } of records) {
    for (const alias of aliases) if (leaderOf(alias) !== leaderOf(id)) leaders.set(leaderOf(alias), leaderOf(id));
  }
  return [...groupBy(records, ({ id }) => leaderOf(id)).values()];
}

/** One advisory for each flaw, the worst first, from the ids of the records that affect each of two versions. */
export async function toAdvisories(
  records: readonly OsvRecord[],
  before: readonly string[],
  after: readonly string[],
): Promise<Advisory[]> {
  const rank = ({ id }: OsvRecord): number => Number(!id.startsWith("MAL-")) + Number(!id.startsWith("GHSA-")) / 2;
  const groups = groupAliases(records.filter(({ withdrawn }) => !withdrawn));
  const advisories = await Promise.all(
    groups.map(async (group): Promise<Advisory> => {
      const id = group.sort((a, b) => rank(a) - rank(b))[0]?.id ?? "";
      const [was, is] = [before, after].map((ids) => group.some((record) => ids.includes(record.id)));
      const summary =
        group.find((record) => record.summary)?.summary ?? group[0]?.details?.trim().split("\n", 1)[0] ?? "";
      return {
        id,
        aliases: [...new Set(group.flatMap((record) => [record.id, ...record.aliases]))]
          .filter((alias) => alias !== id)
          .sort(),
        summary: summary.slice(0, MAX_SUMMARY_LENGTH),
        severity: await severityOf(group),
        url: `https://osv.dev/vulnerability/${encodeURIComponent(id)}`,
        status: is ? (was ? "remains" : "introduced") : "fixed",
      };
    }),
  );
  const weight = ({ status, severity }: Advisory): number =>
    (severity === "malicious" && status !== "fixed" ? 0 : 10 * (STATUSES.indexOf(status) + 1)) +
    (severity ? severities.indexOf(severity) : 9);
  return advisories.sort((a, b) => weight(a) - weight(b) || (a.id < b.id ? -1 : 1));
}
