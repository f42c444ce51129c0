import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import { matchesWildcard } from "../core/model/wildcard.ts";
import type { Ecosystem } from "../ecosystems/ecosystem.ts";
import type { Lockfile } from "./lockfiles.ts";
import { type Move, packageKey } from "./moves.ts";

export interface Choice {
  names?: readonly string[] | undefined;
  exclude?: readonly string[] | undefined;
  all?: boolean | undefined;
}

interface Candidate {
  ecosystem: Ecosystem;
  name: string;
  /** What the project calls it; empty for an indirect one. */
  aliases: string[];
}

function isNamedBy(pattern: string, { ecosystem, name, aliases }: Candidate): boolean {
  const bare = pattern.startsWith(`${ecosystem.id}:`) ? pattern.slice(ecosystem.id.length + 1) : pattern;
  const spelled = ecosystem.names.normalize?.(bare) ?? bare;
  return [name, packageKey(ecosystem, name), ...aliases].some((known) => matchesWildcard(spelled, known));
}

/** The packages that the user asked about. */
export class Selection {
  private readonly choice: Choice;
  private readonly candidates: Candidate[];
  /** A name that no direct dependency has can only mean an indirect one. */
  private readonly indirectNames: string[];

  constructor(choice: Choice, lockfiles: readonly Lockfile[]) {
    this.choice = choice;
    this.candidates = lockfiles.flatMap(({ ecosystem, dependencies }) =>
      dependencies.map(({ name, declared }) => ({ ecosystem, name, aliases: declared ? [declared.alias] : [] })),
    );
    const names = choice.names ?? [];
    const named = (pattern: string): Candidate[] =>
      this.candidates.filter((candidate) => isNamedBy(pattern, candidate));
    const unknown = names.filter((pattern) => named(pattern).length === 0);
    if (unknown.length > 0) {
      throw new ChangelensError("unknown-package", `The project has locked no package named ${formatList(unknown)}.`, {
        hint: "Check the spelling, or name several with a pattern such as '@scope/*'.",
      });
    }
    this.indirectNames = names.filter((pattern) => named(pattern).every(({ aliases }) => aliases.length === 0));
  }

  /** How many packages are chosen, whether or not they change. */
  get size(): number {
    const chosen = this.candidates.filter((candidate) => this.includes(candidate));
    return new Set(chosen.map(({ ecosystem, name }) => `${ecosystem.id}:${packageKey(ecosystem, name)}`)).size;
  }

  has({ ecosystem, name, declarations }: Move): boolean {
    return this.includes({ ecosystem, name, aliases: declarations.map(({ alias }) => alias) });
  }

  /** Whether a direct dependency that is not locked would have been chosen. */
  asksFor(ecosystem: Ecosystem, name: string): boolean {
    return this.includes({ ecosystem, name, aliases: [name] });
  }

  private includes(candidate: Candidate): boolean {
    const { names = [], exclude = [], all } = this.choice;
    const isAmong = (patterns: readonly string[]): boolean => patterns.some((pattern) => isNamedBy(pattern, candidate));
    if (isAmong(exclude) || (names.length > 0 && !isAmong(names))) return false;
    return all === true || candidate.aliases.length > 0 || isAmong(this.indirectNames);
  }
}
