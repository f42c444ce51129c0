import pLimit from "p-limit";
import * as v from "valibot";
import { limits } from "../../core/model/limits.ts";
import type { Advisory } from "../../core/model/report.ts";
import { json } from "../../io/http.ts";
import { badReply, type Service } from "../../io/transport.ts";
import { baseAddress } from "../service.ts";
import type { OnlineContext } from "../source.ts";
import { type OsvRecord, recordSchema, toAdvisories } from "./records.ts";

/** A package going from one version to another. `ecosystem` is OSV's name for it. */
export interface Step {
  ecosystem: string;
  name: string;
  from: string | null;
  to: string | null;
}

interface Query {
  package: { ecosystem: string; name: string };
  version: string;
  page_token?: string;
}

const BATCH_SIZE = 1000;
const RECORDS_AT_ONCE = 48;
const FRESH_SECONDS = 300;

const listed = v.object({ id: v.string(), modified: v.optional(v.string(), "") });
const batch = v.object({
  results: v.array(v.object({ vulns: v.nullish(v.array(listed), []), next_page_token: v.nullish(v.string()) })),
});

class Osv {
  private readonly base: string;
  private readonly service: Service;
  private readonly online: OnlineContext;

  constructor(online: OnlineContext) {
    this.base = baseAddress(online.env, "OSV_API_URL", "https://api.osv.dev");
    const accessHint = "Try again later, or leave advisories out with --no-advisories.";
    this.service = { name: "OSV", origin: new URL(this.base).origin, credentials: () => ({}), accessHint };
    this.online = online;
  }

  /** The records that affect each query's version, by id and time of last change. */
  async list(queries: readonly Query[]): Promise<v.InferOutput<typeof listed>[][]> {
    const found = queries.map((): v.InferOutput<typeof listed>[] => []);
    const pending = [...queries.entries()];
    for (let requests = 0; pending.length > 0; requests++) {
      if (requests > limits.pages) throw badReply(this.service, "sent pages without end");
      const asked = pending.splice(0, BATCH_SIZE);
      const { results } = await this.online.http.get(`${this.base}/v1/querybatch`, {
        service: this.service,
        body: JSON.stringify({ queries: asked.map(([, query]) => query) }),
        freshFor: FRESH_SECONDS,
        read: (reply) =>
          v.parse(
            v.pipe(
              batch,
              v.check(({ results }) => results.length === asked.length),
            ),
            json(reply),
          ),
      });
      for (const [place, [index, query]] of asked.entries()) {
        const { vulns = [], next_page_token: page_token } = results[place] ?? {};
        found[index]?.push(...vulns);
        if (page_token) pending.push([index, { ...query, page_token }]);
      }
    }
    return found;
  }

  async record(id: string, modified: string): Promise<OsvRecord> {
    const { http } = this.online;
    const stored = await http.remember(JSON.stringify(["advisory", this.base, id, modified]), async () => {
      const request = {
        service: this.service,
        cache: false,
        read: (reply: Parameters<typeof json>[0]) => v.parse(recordSchema, json(reply)),
      };
      return Buffer.from(JSON.stringify(await http.get(`${this.base}/v1/vulns/${encodeURIComponent(id)}`, request)));
    });
    return JSON.parse(new TextDecoder().decode(stored));
  }
}

/** What each step fixes, leaves and brings in. Both versions are asked about, so no version order of ours is needed. */
export async function findAdvisories(steps: readonly Step[], online: OnlineContext): Promise<Advisory[][]> {
  const osv = new Osv(online);
  const ends = steps.flatMap(({ ecosystem, name, from, to }, step) =>
    [from, to].flatMap((version, side) =>
      version ? { step, side, query: { package: { ecosystem, name }, version } } : [],
    ),
  );
  const lists = await osv.list(ends.map(({ query }) => query));
  const modified = new Map(lists.flat().map((entry) => [entry.id, entry.modified]));
  const records = new Map(
    await pLimit(RECORDS_AT_ONCE).map(modified, async ([id, time]) => [id, await osv.record(id, time)] as const),
  );
  const ids = new Map(
    ends.map(({ step, side }, index) => [`${step} ${side}`, lists[index]?.map(({ id }) => id) ?? []]),
  );
  return Promise.all(
    steps.map((_, step) => {
      const [before = [], after = []] = [0, 1].map((side) => ids.get(`${step} ${side}`));
      return toAdvisories(
        [...new Set([...before, ...after])].flatMap((id) => records.get(id) ?? []),
        before,
        after,
      );
    }),
  );
}
