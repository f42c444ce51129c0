import type { Report } from "../../../core/model/report.ts";
import type { Comparison } from "../../../core/report/comparison.ts";
import type { Versions } from "../../server/protocol.ts";
import { type Answer, useAnswer } from "./answer.ts";
import { ask } from "./api.ts";
import type { Pasted } from "./pasted.ts";

export function useReport(comparison: Comparison, changelog: Pasted | null): Answer<Report> {
  return useAnswer(["compare", comparison, changelog?.id], async () =>
    changelog
      ? (await import("./reader.ts")).comparePasted(changelog, comparison)
      : ask<Report>("compare", { ...comparison }),
  );
}

export function useVersions(comparison: Comparison, changelog: Pasted | null, isWanted: boolean): Answer<Versions> {
  const query = { source: comparison.source, package: comparison.package };
  return useAnswer(isWanted ? ["versions", query, changelog?.id] : null, async () =>
    changelog
      ? (await import("./reader.ts")).versionsOfPasted(changelog, comparison)
      : ask<Versions>("versions", query),
  );
}
