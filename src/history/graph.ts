export interface Node {
  hash: string;
  parents: readonly string[];
}

export interface MergedNode extends Node {
  /** The nearest merge of the same release that brought it in from a side branch. `divide` finds it. */
  mergedBy: string | null;
}

/** Who holds each commit, by the commits' places and the tips' indexes; -1 is none. */
export interface Claims {
  /** For each commit, the first tip that contains it, or the number of tips if none does. */
  owners: Int32Array;
  /** For each commit, the nearest merge with the same owner that brought it in from a side branch. */
  mergers: Int32Array;
  /** For each tip, the latest other one whose commits its own are built on. */
  bases: number[];
}

const NONE = -1;

/**
 * A set of commits, by their places in the list. Parents outside the set are left out. Every walk is linear, and counts
 * its own way through the arrays, since it runs once, before any compiler could help.
 */
export class Graph {
  private readonly size: number;
  private readonly places = new Map<string, number>();
  private readonly firstParents: Int32Array;
  /** The other parents of each merge, from the last. */
  private readonly sides: (number[] | undefined)[];

  constructor(nodes: readonly Node[]) {
    this.size = nodes.length;
    const { places, size } = this;
    const firstParents = this.filled(NONE);
    const sides = new Array<number[] | undefined>(size).fill(undefined);
    for (let place = 0; place < size; place++) places.set(nodes[place]?.hash ?? "", place);
    const placeOf = (hash: string): number => places.get(hash) ?? NONE;
    for (let place = 0; place < size; place++) {
      const parents = nodes[place]?.parents ?? [];
      const first = parents[0] ?? "";
      // Most often it is the next in the list, which is quicker to check than to look up.
      firstParents[place] = first === nodes[place + 1]?.hash ? place + 1 : placeOf(first);
      if (parents.length > 1) sides[place] = parents.slice(1).map(placeOf).reverse();
    }
    this.firstParents = firstParents;
    this.sides = sides;
  }

  has(hash: string): boolean {
    return this.places.has(hash);
  }

  /** The tags, listed from the lowest version, in the order of release: none comes before a tag that it contains. */
  inReleaseOrder<Tag extends { commit: string }>(tags: readonly Tag[]): Tag[] {
    const { firstParents, sides } = this;
    const highest = this.filled(NONE);
    const steps = this.filled(NONE);
    const placed = tags.map((tag) => ({ tag, place: this.places.get(tag.commit) ?? NONE }));
    for (let rank = placed.length - 1; rank >= 0; rank--) highest[placed[rank]?.place ?? NONE] = rank;
    const order = this.parentsFirst();
    for (let step = 0; step < order.length; step++) {
      const place = order[step] ?? 0;
      let rank = Math.max(highest[place] ?? NONE, highest[firstParents[place] ?? NONE] ?? NONE);
      const others = sides[place];
      if (others) for (const parent of others) rank = Math.max(rank, highest[parent] ?? NONE);
      highest[place] = rank;
      steps[place] = step;
    }
    const difference = (values: Int32Array, a: number, b: number): number => (values[a] ?? 0) - (values[b] ?? 0);
    placed.sort((a, b) => difference(highest, a.place, b.place) || difference(steps, a.place, b.place));
    return placed.map(({ tag }) => tag);
  }

  /** Gives each commit to the first of these tips that contains it. */
  claim(tips: readonly string[]): Claims {
    const claims: Claims = { owners: this.filled(NONE), mergers: this.filled(NONE), bases: [] };
    claims.bases = tips.map((hash, index) => this.take(this.places.get(hash) ?? NONE, index, claims));
    for (let place = claims.owners.indexOf(NONE); place >= 0; place = claims.owners.indexOf(NONE, place)) {
      this.take(place, tips.length, claims);
    }
    return claims;
  }

  private filled(value: number): Int32Array {
    return new Int32Array(this.size).fill(value);
  }

  /**
   * Takes what a tip contains and no one owns, and returns its base. First parents come first, and then the oldest
   * merge: whatever a further parent still reaches is what its merge brought in.
   */
  private take(tip: number, owner: number, { owners, mergers }: Claims): number {
    const { firstParents, sides } = this;
    const branches = [{ head: tip, merger: NONE }];
    let base = NONE;
    for (let branch = branches.pop(); branch; branch = branches.pop()) {
      const { merger } = branch;
      let place = branch.head;
      for (; place !== NONE && owners[place] === NONE; place = firstParents[place] ?? NONE) {
        owners[place] = owner;
        mergers[place] = merger;
        const others = sides[place];
        if (others) for (const head of others) branches.push({ head, merger: place });
      }
      const met = owners[place] ?? NONE;
      if (met < owner) base = Math.max(base, met);
    }
    return base;
  }

  /** Parents before their children, whatever the clocks said. */
  private parentsFirst(): number[] {
    const { firstParents, sides } = this;
    const isMet = new Uint8Array(this.size);
    const sidesTaken = this.filled(0);
    const order: number[] = [];
    const path: number[] = [];
    const descend = (head: number): void => {
      for (let place = head; isMet[place] === 0; place = firstParents[place] ?? NONE) {
        isMet[place] = 1;
        path.push(place);
      }
    };
    for (let tip = isMet.indexOf(0); tip >= 0; tip = isMet.indexOf(0, tip)) {
      descend(tip);
      for (let place = path.pop(); place !== undefined; place = path.pop()) {
        const taken = sidesTaken[place] ?? 0;
        const side = sides[place]?.at(-1 - taken);
        if (side === undefined) order.push(place);
        else {
          sidesTaken[place] = taken + 1;
          path.push(place);
          descend(side);
        }
      }
    }
    return order;
  }
}
