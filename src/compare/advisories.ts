import { rethrowIfUnexpected } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import type { Advisory } from "../core/model/report.ts";
import type { Ecosystem } from "../ecosystems/ecosystem.ts";
import { findAdvisories } from "../sources/advisories/osv.ts";
import type { OnlineContext } from "../sources/source.ts";

export interface PackageStep {
  ecosystem: Ecosystem;
  name: string;
  from: string | null;
  to: string | null;
  /** The address that a lockfile gives for it. */
  registry?: string | undefined;
}

/** The advisories of each step; null for one whose name may not be sent, and for all if OSV cannot be reached. */
export async function lookUpAdvisories(
  steps: readonly PackageStep[],
  online: OnlineContext,
): Promise<(Advisory[] | null)[]> {
  let failure: string | undefined;
  const visibilities = await Promise.all(
    steps.map(({ ecosystem, name, registry }) =>
      ecosystem.visibility(name, registry, online).catch((error: unknown) => {
        failure = `Advisories were not looked up for every package. ${rethrowIfUnexpected(error).message}`;
      }),
    ),
  );
  if (failure) online.warn({ code: "advisories-unavailable", message: failure });
  const having = (...wanted: unknown[]): PackageStep[] =>
    steps.filter((_, index) => wanted.includes(visibilities[index]));
  const withheld = online.env.OSV_API_URL ? [] : having("custom");
  if (withheld.length > 0) {
    online.warn({
      code: "advisories-skipped",
      message: `Advisories were not looked up for ${formatList([...new Set(withheld.map(({ name }) => name))], 3)}, since the registry is not the public one and the names may be private. Set OSV_API_URL=https://api.osv.dev to send them.`,
    });
  }
  const asked = withheld.length > 0 ? having("public") : having("public", "custom");
  try {
    const named = asked.map(({ ecosystem, name, ...versions }) => ({
      ...versions,
      ecosystem: ecosystem.advisoryEcosystem,
      name: ecosystem.names.inAdvisories?.(name) ?? name,
    }));
    const found = await findAdvisories(named, online);
    const byStep = new Map(asked.map((step, index) => [step, found[index]]));
    return steps.map((step) => byStep.get(step) ?? null);
  } catch (error) {
    const { code, message } = rethrowIfUnexpected(error);
    if (code === "bad-option") throw error;
    online.warn({ code: "advisories-unavailable", message: `Advisories were not looked up. ${message}` });
    return steps.map(() => null);
  }
}
