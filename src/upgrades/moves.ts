import { groupBy } from "../core/model/collections.ts";
import { compatibleLine, isInLine, type Version, versionIdentity } from "../core/versions/version.ts";
import type { Ecosystem } from "../ecosystems/ecosystem.ts";
import type { Declaration, Dependency } from "../ecosystems/lockfile.ts";
import type { Upgrade } from "./review.ts";

/** One version of a package, with every place where the project asks for it. */
export interface Copy extends Omit<Dependency, "declared"> {
  identity: string;
  declarations: Declaration[];
  /** Its place in the ecosystem's version order; null for a commit that has none. */
  order: Version | null;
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

/** What identifies a package through all its versions. A Go module changes its path with each major version. */
export const packageKey = ({ names }: Ecosystem, name: string): string => names.stem?.(name) ?? name;

type CopyOrder = (a: Copy, b: Copy) => number;

const orderIn =
  ({ versions }: Ecosystem): CopyOrder =>
  (a, b) =>
    a.order && b.order ? versions.compare(a.order, b.order) : 0;

const lineOf = ({ order }: Copy): string => compatibleLine(order?.text ?? "");

/** The same for each spelling of a version. A moving tag such as `v4` is not 4.0.0. */
const identityIn = ({ hasMovingTags }: Ecosystem, version: string): string =>
  hasMovingTags ? version : versionIdentity(version);

/** Going from 4.1.0 to the moving tag `v4` is no downgrade. */
const followsLine = ({ hasMovingTags }: Ecosystem, [before, after]: Pair): boolean =>
  Boolean(
    hasMovingTags &&
      before?.order &&
      after?.order &&
      !after.commit &&
      isInLine(before.order, after.order) &&
      after.order.numbers.length < 3,
  );

/** The distinct versions of one package, oldest first. */
function copiesOf(ecosystem: Ecosystem, dependencies: readonly Dependency[]): Copy[] {
  return [...groupBy(dependencies, ({ version }) => identityIn(ecosystem, version))]
    .flatMap(([identity, [first, ...rest]]) => {
      if (!first) return [];
      const { declared: _, ...copy } = first;
      const order = ecosystem.versions.parse(copy.isUnpublished ? (copy.sortsAs ?? "") : copy.version);
      return { ...copy, identity, order, declarations: [first, ...rest].flatMap(({ declared }) => declared ?? []) };
    })
    .sort(orderIn(ecosystem));
}

/** Every locked version, as the start of an upgrade to one that the registry will name. */
export function movesFrom(ecosystem: Ecosystem, dependencies: readonly Dependency[]): Move[] {
  return [...groupBy(dependencies, ({ name }) => packageKey(ecosystem, name)).values()]
    .flatMap((group) => copiesOf(ecosystem, group))
    .map((before) => {
      return { ecosystem, name: before.name, kind: "upgraded", before, after: null, declarations: before.declarations };
    });
}

type Pair = [before: Copy | null, after: Copy | null];

/** Pairs the versions that went with those that came: within a compatible line first, and then from the top down. */
function pairUp(gone: readonly Copy[], come: readonly Copy[], stayed: readonly Copy[], compare: CopyOrder): Pair[] {
  const pairs: Pair[] = [];
  const left: Copy[] = [];
  const unclaimed = new Set(come);
  const byLine = groupBy([...come, ...stayed], lineOf);
  for (const before of gone) {
    const line = byLine.get(lineOf(before)) ?? [];
    const after = line.find((copy) => compare(copy, before) > 0) ?? line.find((copy) => unclaimed.has(copy));
    if (after) {
      pairs.push([before, after]);
      unclaimed.delete(after);
    } else left.push(before);
  }
  const rest = [...unclaimed];
  while (left.length > 0 || rest.length > 0) pairs.push([left.pop() ?? null, rest.pop() ?? null]);
  return pairs;
}

function kindOf([before, after]: Pair, compare: CopyOrder): Move["kind"] {
  if (!before || !after) return after ? "added" : "removed";
  return compare(before, after) > 0 ? "downgraded" : "upgraded";
}

const without = (copies: readonly Copy[], others: readonly Copy[]): Copy[] => {
  const known = new Set(others.map(({ identity }) => identity));
  return copies.filter((copy) => !known.has(copy.identity));
};

/**
 * Where the copies are alternatives, such as one for each Python, a version that comes beside another or leaves one
 * behind is a step for some environments, and no package is added or removed.
 */
function asAlternatives([from, to]: Pair, before: readonly Copy[], after: readonly Copy[], compare: CopyOrder): Pair {
  const below = to && (before.findLast((other) => compare(other, to) < 0) ?? before[0]);
  const above = from && (after.find((other) => compare(other, from) > 0) ?? after.at(-1));
  return [from ?? below ?? null, to ?? above ?? null];
}

/** A pair, and where the project asks for it. */
interface Step {
  pair: Pair;
  declarations: Declaration[];
}

/** The copies that the project asks for, by workspace and alias. */
type Places = Map<string, { declared: Declaration; copies: Copy[] }>;

function placesOf(copies: readonly Copy[]): Places {
  const places: Places = new Map();
  for (const copy of copies) {
    for (const declared of copy.declarations) {
      const key = `${declared.workspace}\0${declared.alias}`;
      const place = places.get(key) ?? { declared, copies: [] };
      if (!place.copies.includes(copy)) place.copies.push(copy);
      places.set(key, place);
    }
  }
  return places;
}

/** The copies in the places that `other` lacks, less the versions that it has elsewhere. */
function copiesOnlyIn(places: Places, other: Places): Copy[] {
  const own = [...places].flatMap(([key, { copies }]) => (other.has(key) ? [] : copies));
  const others = [...other.values()].flatMap(({ copies }) => copies);
  return without([...new Set(own)], others);
}

/** Each declaration is followed by itself, since two workspaces may have different versions. */
function directSteps(before: readonly Copy[], after: readonly Copy[], compare: CopyOrder): Step[] {
  const [was, is] = [placesOf(before), placesOf(after)];
  const kept = [...is].flatMap(([key, { declared, copies: now }]) => {
    const then = was.get(key)?.copies;
    const pairs = then ? pairUp(without(then, now), without(now, then), [], compare) : [];
    return pairs.map((pair) => ({ pair: asAlternatives(pair, then ?? [], now, compare), declarations: [declared] }));
  });
  // What is left was declared in one place and is now in another, or in none.
  const moved = pairUp(copiesOnlyIn(was, is), copiesOnlyIn(is, was), [], compare);
  return [...kept, ...moved.map((pair) => ({ pair, declarations: (pair[1] ?? pair[0])?.declarations ?? [] }))];
}

function packageMoves(
  ecosystem: Ecosystem,
  before: readonly Copy[],
  after: readonly Copy[],
  installsOneVersion: boolean,
): Move[] {
  const compare = orderIn(ecosystem);
  const direct = directSteps(before, after, compare);
  const gone = without(before, [...after, ...direct.flatMap(({ pair: [from] }) => from ?? [])]);
  const come = without(after, [...before, ...direct.flatMap(({ pair: [, to] }) => to ?? [])]);
  const indirect = pairUp(gone, come, without(after, come), compare).map(
    (pair): Step => ({
      pair: installsOneVersion ? asAlternatives(pair, before, after, compare) : pair,
      declarations: [],
    }),
  );
  // Workspaces that take the same step share one move.
  const groups = groupBy([...direct, ...indirect], ({ pair: [from, to] }) => `${from?.version} ${to?.version}`);
  return [...groups.values()].flatMap((steps) => {
    const pair = steps[0]?.pair;
    if (!pair) return [];
    const [from, to] = pair;
    const declarations = steps.flatMap((step) => step.declarations);
    return {
      ecosystem,
      name: (to ?? from)?.name ?? "",
      kind: followsLine(ecosystem, pair) ? "upgraded" : kindOf(pair, compare),
      before: from,
      after: to,
      declarations,
    };
  });
}

/** What changed between two states of one ecosystem's lockfile. */
export function movesBetween(
  ecosystem: Ecosystem,
  before: readonly Dependency[],
  after: readonly Dependency[],
  installsOneVersion = false,
): Move[] {
  const keyOf = ({ name }: Dependency): string => packageKey(ecosystem, name);
  const [was, is] = [groupBy(before, keyOf), groupBy(after, keyOf)];
  return [...new Set([...is.keys(), ...was.keys()])].flatMap((key) =>
    packageMoves(
      ecosystem,
      copiesOf(ecosystem, was.get(key) ?? []),
      copiesOf(ecosystem, is.get(key) ?? []),
      installsOneVersion,
    ),
  );
}
