import type { ErrorCode } from "../core/model/errors.ts";
import type { Advisory, EcosystemId, Report, Warning } from "../core/model/report.ts";
import type { Notice } from "../ecosystems/ecosystem.ts";

export type { EcosystemId as Ecosystem, Notice };

/** A place in the project's code that holds a name from a breaking change or a deprecation. */
export interface Mention {
  symbol: string;
  /** From the project's root, with forward slashes. */
  file: string;
  line: number;
  /** The index of the change in the report's `changes`. */
  change: number;
}

/** Why nothing is known about an upgrade. */
export interface Problem {
  code: ErrorCode;
  message: string;
  hint: string;
  /** Set when the package comes from a private registry, so that the public one was not asked. */
  isPrivate?: true;
}

/** A line of the project's code that compiles before an upgrade and not after it, or that newly uses what is deprecated. */
export interface Impact {
  /** From the project's root, with forward slashes. */
  file: string;
  line: number;
  column: number;
  message: string;
  /** The text of the line. */
  source: string;
  /** The index in the report's `changes` of the one that explains it; null if none does. */
  change: number | null;
}

export interface TypeCheck {
  /** False if the compiler did not see every use of the package. What it did find is still listed. */
  checked: boolean;
  reason: string | null;
}

/** The first that fits, in this order. */
export const verdicts = ["vulnerable", "breaks", "review", "unknown", "clear"] as const;

export type Verdict = (typeof verdicts)[number];

export interface Upgrade {
  /** As the registry knows it, and not an alias. */
  name: string;
  ecosystem: EcosystemId;
  kind: "upgraded" | "downgraded" | "added" | "removed";
  /** Null for an added package. */
  from: string | null;
  /** Null for a removed package, and when the registry could not tell the latest version. */
  to: string | null;
  /** In a review of several projects: the folder of its own. Paths then start at the top of the repository. */
  project?: string;
  /** Whether the project itself asks for it. */
  direct: boolean;
  verdict: Verdict;
  impacts: Impact[];
  deprecatedUses: Impact[];
  typeCheck: TypeCheck;
  /** Null if they were not looked up. */
  advisories: Advisory[] | null;
  /** Null unless the package was upgraded and its releases could be listed. */
  report: Report | null;
  mentions: Mention[];
  /** How many files import or configure the package; null if the code was not searched for it. */
  filesSearched: number | null;
  notices: Notice[];
  problem: Problem | null;
}

/** All of a project's upgrades. */
export interface Review {
  schema: 1;
  /** The git ref that the lockfiles were compared with; null if they were compared with the registries. */
  since: string | null;
  /** How many packages were looked at, changed or not. */
  checked: number;
  /** The packages that were asked about, but have no locked release to start from. */
  unchecked: string[];
  /** Riskiest first. */
  upgrades: Upgrade[];
  /** About the project as a whole. Those about one package are in its report. */
  warnings: Warning[];
}
