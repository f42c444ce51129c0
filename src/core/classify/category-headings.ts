import type { Category, Change } from "../model/report.ts";
import type { Significance } from "../versions/version.ts";

/** The heading of chores, tests, refactorings and the like, whose category is `other`. */
export const MAINTENANCE = "Maintenance";

const HEADINGS: Record<Category, string> = {
  breaking: "Breaking changes",
  security: "Security",
  deprecations: "Deprecated",
  features: "Added",
  fixes: "Fixed",
  performance: "Performance",
  documentation: "Documentation",
  dependencies: "Dependencies",
  other: "Changed",
  credits: "Contributors",
  thanks: "Thanks",
  artifacts: "Artifacts",
};

/** The heading that a change stands under in a changelog that we write. Read back, it gives the same category. */
export function headingFor({ category, heading }: Pick<Change, "category" | "heading">, release: Significance): string {
  if (category !== "other") return HEADINGS[category];
  // In a new 0.x line, "Changed" is where authors put what breaks, and it is read with that in mind.
  return heading ?? (release === "initial" ? "Other changes" : HEADINGS.other);
}
