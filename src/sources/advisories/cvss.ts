import { fromVector } from "ae-cvss-calculator";

/** The score of a CVSS vector of version 2, 3 or 4; undefined for a malformed one. */
export function scoreOf(vector: string): number | undefined {
  try {
    return fromVector(vector.startsWith("CVSS:") ? vector : `CVSS:2.0/${vector}`)?.calculateScores().overall;
  } catch {
    return undefined;
  }
}
