import { groupBy } from "../model/collections.ts";
import { compareVersions, parseVersion, versionIdentity } from "../model/version.ts";
import { moduleStem } from "../sources/registries/go-import.ts";
import type { Declaration, Dependency } from "./lockfiles/lockfile.ts";
import type { Ecosystem, Upgrade } from "./review.ts";
import { compatibleLine } from "./risk.ts";

/** One version of a package, with every place where the project asks for it. */
export interface Copy extends Omit<Dependency, "declared"> {
  declarations: Declaration[];
}

/** A package going from one version to another. `after` is null when it is removed, or is yet to be looked up. */
export interface Move {
  ecosystem: Ecosystem;
  name: string;
  kind: Upgrade["kind"];
  before: Copy | null;
  after: Copy | null;
  /** Where the project asks for it; empty for an indirect one. */
  declarations: Declaration[];
}

/** A Go module changes its path with each major version. */
export const packageKey = (ecosystem: Ecosystem, name: string): string =>
  ecosystem === "go" ? moduleStem(name) : name;

function compareCopies(a: Copy, b: Copy): number {
  const [first, second] = [a, b].map((copy) => (copy.isUnpublished ? null : parseVersion(copy.version)));
  return first && second ? compareVersions(first, second) : 0;
}

const identity = ({ version }: Pick<Copy, "version">): string => versionIdentity(version);

/** The distinct versions of one package, oldest first. */
function copiesOf(dependencies: readonly Dependency[]): Copy[] {
  return [...groupBy(dependencies, identity).values()]
    .flatMap(([first, ...rest]) => {
      if (!first) return [];
      const { declared: _, ...copy } = first;
      return { ...copy, declarations: [first, ...rest].flatMap(({ declared }) => declared ?? []) };
    })
    .sort(compareCopies);
}

/** Every locked version, as the start of an upgrade to one that the registry will name. */
export function movesFrom(ecosystem: Ecosystem, dependencies: readonly Dependency[]): Move[] {
  return [...groupBy(dependencies, ({ name }) => name).values()].flatMap(copiesOf).map((before) => {
    return { ecosystem, name: before.name, kind: "upgraded", before, after: null, declarations: before.declarations };
  });
}

type Pair = [before: Copy | null, after: Copy | null];

/** Pairs the versions that went with those that came: within a compatible line first, and then from the top down. */
function pairUp(gone: readonly Copy[], come: readonly Copy[], stayed: readonly Copy[]): Pair[] {
  const [pairs, left, unclaimed]: [Pair[], Copy[], Set<Copy>] = [[], [], new Set(come)];
  const byLine = groupBy([...come, ...stayed], ({ version }) => compatibleLine(version));
  for (const before of gone) {
    const line = byLine.get(compatibleLine(before.version)) ?? [];
    const after = line.find((copy) => compareCopies(copy, before) > 0) ?? line.find((copy) => unclaimed.has(copy));
    if (after) pairs.push([before, after]);
    else left.push(before);
    if (after) unclaimed.delete(after);
  }
  const rest = [...unclaimed];
  while (left.length > 0 || rest.length > 0) pairs.push([left.pop() ?? null, rest.pop() ?? null]);
  return pairs;
}

function kindOf([before, after]: Pair): Move["kind"] {
  if (!before || !after) return after ? "added" : "removed";
  return compareCopies(before, after) > 0 ? "downgraded" : "upgraded";
}

const without = (copies: readonly Copy[], others: readonly Copy[]): Copy[] => {
  const known = new Set(others.map(identity));
  return copies.filter((copy) => !known.has(identity(copy)));
};

/** Each declaration is followed by itself, since two workspaces may have different versions. */
function directPairs(before: readonly Copy[], after: readonly Copy[]): [Pair, Declaration[]][] {
  const byPlace = (copies: readonly Copy[]): Map<string, Copy[]> => {
    const places = copies.flatMap((copy) => copy.declarations.map((declared) => ({ copy, declared })));
    const groups = groupBy(places, ({ declared }) => JSON.stringify([declared.workspace, declared.alias]));
    return new Map([...groups].map(([place, group]) => [place, [...new Set(group.map(({ copy }) => copy))]]));
  };
  const [was, is] = [byPlace(before), byPlace(after)];
  const kept = [...is].flatMap(([place, now]) => {
    const then = was.get(place);
    const [workspace = "", alias = ""]: string[] = JSON.parse(place);
    const pairs = then ? pairUp(without(then, now), without(now, then), []) : [];
    return pairs.map((pair): [Pair, Declaration[]] => [pair, [{ workspace, alias }]]);
  });
  // What is left was declared in one place and is now in another, or in none.
  const only = (places: Map<string, Copy[]>, other: Map<string, Copy[]>): Copy[] => [
    ...new Set([...places].flatMap(([place, copies]) => (other.has(place) ? [] : copies))),
  ];
  const gone = without(only(was, is), [...is.values()].flat());
  const come = without(only(is, was), [...was.values()].flat());
  const moved = pairUp(gone, come, []).map((pair): [Pair, Declaration[]] => [
    pair,
    (pair[1] ?? pair[0])?.declarations ?? [],
  ]);
  return [...kept, ...moved];
}

function packageMoves(ecosystem: Ecosystem, before: readonly Copy[], after: readonly Copy[]): Move[] {
  const direct = directPairs(before, after);
  const told = (side: 0 | 1): Copy[] => direct.flatMap(([pair]) => pair[side] ?? []);
  const [gone, come] = [without(before, [...after, ...told(0)]), without(after, [...before, ...told(1)])];
  const indirect = pairUp(gone, come, without(after, come)).map((pair): [Pair, Declaration[]] => [pair, []]);
  const groups = groupBy([...direct, ...indirect], ([[from, to]]) => `${from?.version} ${to?.version}`);
  return [...groups.values()].flatMap((group) => {
    const [pair] = group[0] ?? [];
    if (!pair) return [];
    const declarations = group.flatMap(([, places]) => places);
    return {
      ecosystem,
      name: (pair[1] ?? pair[0])?.name ?? "",
      kind: kindOf(pair),
      before: pair[0],
      after: pair[1],
      declarations,
    };
  });
}

/** What changed between two states of one ecosystem's lockfile. */
export function movesBetween(
  ecosystem: Ecosystem,
  before: readonly Dependency[],
  after: readonly Dependency[],
): Move[] {
  const [was, is] = [before, after].map((side) => groupBy(side, ({ name }) => packageKey(ecosystem, name)));
  const names = new Set([...(is?.keys() ?? []), ...(was?.keys() ?? [])]);
  return [...names].flatMap((name) =>
    packageMoves(ecosystem, copiesOf(was?.get(name) ?? []), copiesOf(is?.get(name) ?? [])),
  );
}
