export interface Node {
  hash: string;
  parents: readonly string[];
}

const NONE = -1;

/** A set of commits, by their places in the list. Parents outside the set are left out. Every walk is linear. */
export class Graph {
  private readonly places = new Map<string, number>();
  private readonly parents: number[][];
  /** Parents before their children, whatever the clocks said. */
  private readonly order: number[] = [];
  private readonly mergers: Int32Array;

  constructor(nodes: readonly Node[]) {
    for (const { hash } of nodes) this.places.set(hash, this.places.size);
    this.parents = nodes.map(({ parents }) => parents.map((hash) => this.places.get(hash) ?? NONE));
    this.mergers = new Int32Array(nodes.length).fill(NONE);

    const isParent = new Uint8Array(nodes.length);
    for (const parents of this.parents) for (const parent of parents) if (parent !== NONE) isParent[parent] = 1;
    const steps = new Int32Array(nodes.length);
    for (let place = 0; place < nodes.length; place++) if (!isParent[place]) this.descend(place, steps);
  }

  has(hash: string): boolean {
    return this.places.has(hash);
  }

  /** The place of the merge that brought a commit in from a side branch, or -1. */
  mergerOf(place: number): number {
    return this.mergers[place] ?? NONE;
  }

  /** The tags, listed from the lowest version, in the order of release: none comes before a tag that it contains. */
  inReleaseOrder<Tag extends { commit: string }>(tags: readonly Tag[]): Tag[] {
    const highest = new Int32Array(this.parents.length).fill(NONE);
    const depth = new Int32Array(this.parents.length);
    const placed = tags.map((tag) => ({ tag, place: this.places.get(tag.commit) ?? NONE }));
    for (let rank = placed.length - 1; rank >= 0; rank--) highest[placed[rank]?.place ?? NONE] = rank;
    for (const [step, place] of this.order.entries()) {
      depth[place] = step;
      for (const parent of this.parents[place] ?? []) {
        if (parent !== NONE) highest[place] = Math.max(highest[place] ?? NONE, highest[parent] ?? NONE);
      }
    }
    const difference = (values: Int32Array, a: number, b: number): number => (values[a] ?? 0) - (values[b] ?? 0);
    placed.sort((a, b) => difference(highest, a.place, b.place) || difference(depth, a.place, b.place));
    return placed.map(({ tag }) => tag);
  }

  /** For each commit, the index of the first tip that contains it; `tips.length` if none does. */
  owners(tips: readonly string[]): Int32Array {
    const owners = new Int32Array(this.parents.length).fill(tips.length);
    for (const [index, hash] of tips.entries()) {
      const pending = [this.places.get(hash) ?? NONE];
      for (let place = pending.pop(); place !== undefined; place = pending.pop()) {
        if (place === NONE || owners[place] !== tips.length) continue;
        owners[place] = index;
        for (const parent of this.parents[place] ?? []) pending.push(parent);
      }
    }
    return owners;
  }

  /** For each of `amount` owners, the latest other one whose commits its own are built on, or -1. */
  latestReached(owners: Int32Array, amount: number): Int32Array {
    const reached = new Int32Array(amount).fill(NONE);
    for (const [place, parents] of this.parents.entries()) {
      const owner = owners[place] ?? 0;
      for (const parent of parents) {
        const other = parent === NONE ? NONE : (owners[parent] ?? NONE);
        if (other !== owner) reached[owner] = Math.max(reached[owner] ?? NONE, other);
      }
    }
    return reached;
  }

  /** Depth first, and first parents first: whatever a later parent then reaches is what its merge brought in. */
  private descend(tip: number, steps: Int32Array): void {
    const path = [tip];
    for (let place = path.at(-1); place !== undefined; place = path.at(-1)) {
      const step = steps[place] ?? 0;
      const parent = this.parents[place]?.[step];
      steps[place] = step + 1;
      if (parent === undefined) {
        this.order.push(place);
        path.pop();
      } else if (parent !== NONE && steps[parent] === 0) {
        this.mergers[parent] = step > 0 ? place : this.mergerOf(place);
        path.push(parent);
      }
    }
  }
}

/** Sets `mergedBy` among the commits of one release. */
export function traceMerges(commits: readonly (Node & { mergedBy: string | null })[]): void {
  if (commits.every(({ parents }) => parents.length < 2)) return;
  const graph = new Graph(commits);
  for (const [place, commit] of commits.entries()) {
    const merger = graph.mergerOf(place);
    commit.mergedBy = merger === NONE ? null : (commits[merger]?.hash ?? null);
  }
}
