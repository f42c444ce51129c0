const FENCE = /^ *(?:```|~~~)/;
const DETAILS = /`[^`]{1,200}`|<(\/?)details\b[^<>]{0,100}>/g;

/**
 * Follows the lines of a message into and out of what it only quotes: code, and the `<details>` in which bots put
 * another project's release notes, with its breaking changes and issues.
 */
export class Quotations {
  private isInFence = false;
  private depth = 0;

  /** Takes the next line. */
  holds(line: string): boolean {
    if (FENCE.test(line)) this.isInFence = !this.isInFence;
    if (!this.isInFence && line.includes("details")) this.count(line);
    return this.isInFence || this.depth > 0;
  }

  private count(line: string): void {
    // A sentence may name the tag without opening anything.
    const mayOpen = this.depth > 0 || /^[\s>]*<|<summary\b/.test(line);
    for (const [, slash] of line.matchAll(DETAILS)) {
      if (slash === "/") this.depth = Math.max(0, this.depth - 1);
      else if (slash === "" && mayOpen) this.depth++;
    }
  }
}
