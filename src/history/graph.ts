export interface Node {
  hash: string;
  parents: readonly string[];
}

const NONE = -1;

/**
 * A set of commits, by their places in the list. Parents outside the set are left out. Every walk is linear, and counts
 * its own way through the arrays, since it runs once, before any compiler could help.
 */
export class Graph {
  private readonly size: number;
  private readonly places = new Map<string, number>();
  /** The parents of all the commits in a row. Those of commit `n` run from `starts[n]` to before `starts[n + 1]`. */
  private readonly parents: number[] = [];
  private readonly starts: number[] = [];
  /** Parents before their children, whatever the clocks said. */
  private readonly order: number[] = [];
  private readonly mergers: number[];

  constructor(nodes: readonly Node[]) {
    const { places, parents, starts } = this;
    this.size = nodes.length;
    this.mergers = this.filled(NONE);
    for (const node of nodes) places.set(node.hash, places.size);
    const isParent = this.filled(0);
    for (const node of nodes) {
      starts.push(parents.length);
      for (const hash of node.parents) {
        const parent = places.get(hash) ?? NONE;
        parents.push(parent);
        if (parent !== NONE) isParent[parent] = 1;
      }
    }
    starts.push(parents.length);
    const steps = this.filled(0);
    for (let place = 0; place < this.size; place++) if (!isParent[place]) this.descend(place, steps);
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
    const highest = this.filled(NONE);
    const depth = this.filled(0);
    const placed = tags.map((tag) => ({ tag, place: this.places.get(tag.commit) ?? NONE }));
    for (let rank = placed.length - 1; rank >= 0; rank--) highest[placed[rank]?.place ?? NONE] = rank;
    const inherit = (parent: number, place: number): void => {
      highest[place] = Math.max(highest[place] ?? NONE, highest[parent] ?? NONE);
    };
    this.order.forEach((place, step) => {
      depth[place] = step;
      this.forParents(place, inherit);
    });
    const difference = (values: number[], a: number, b: number): number => (values[a] ?? 0) - (values[b] ?? 0);
    placed.sort((a, b) => difference(highest, a.place, b.place) || difference(depth, a.place, b.place));
    return placed.map(({ tag }) => tag);
  }

  /**
   * For each commit, the index of the first tip that contains it, or `tips.length` if none does. And for each tip, the
   * latest other one whose commits its own are built on, or -1.
   */
  claim(tips: readonly string[]): { owners: number[]; bases: number[] } {
    const owners = this.filled(tips.length);
    const bases = tips.map((hash, index) => {
      const pending: number[] = [];
      let base = NONE;
      const reach = (place: number): void => {
        const owner = owners[place] ?? NONE;
        if (owner === tips.length) {
          owners[place] = index;
          pending.push(place);
        } else if (owner < index) base = Math.max(base, owner);
      };
      reach(this.places.get(hash) ?? NONE);
      for (let place = pending.pop(); place !== undefined; place = pending.pop()) this.forParents(place, reach);
      return base;
    });
    return { owners, bases };
  }

  private filled(value: number): number[] {
    return new Array<number>(this.size).fill(value);
  }

  private forParents(place: number, visit: (parent: number, place: number) => void): void {
    for (let at = this.starts[place] ?? 0, end = this.starts[place + 1] ?? 0; at < end; at++) {
      const parent = this.parents[at] ?? NONE;
      if (parent !== NONE) visit(parent, place);
    }
  }

  /** Depth first, and first parents first: whatever a later parent then reaches is what its merge brought in. */
  private descend(tip: number, steps: number[]): void {
    const { parents, starts, mergers } = this;
    const path = [tip];
    for (let place = path.pop(); place !== undefined; place = path.pop()) {
      const step = steps[place] ?? 0;
      const at = (starts[place] ?? 0) + step;
      steps[place] = step + 1;
      if (at === starts[place + 1]) {
        this.order.push(place);
        continue;
      }
      path.push(place);
      const parent = parents[at] ?? NONE;
      if (parent !== NONE && steps[parent] === 0) {
        mergers[parent] = step > 0 ? place : (mergers[place] ?? NONE);
        path.push(parent);
      }
    }
  }
}

/** Sets `mergedBy` among the commits of one release. */
export function traceMerges(commits: readonly (Node & { mergedBy: string | null })[]): void {
  if (commits.every((commit) => commit.parents.length < 2)) return;
  const graph = new Graph(commits);
  commits.forEach((commit, place) => {
    const merger = graph.mergerOf(place);
    commit.mergedBy = merger === NONE ? null : (commits[merger]?.hash ?? null);
  });
}
