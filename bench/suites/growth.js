import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { changelog } from "../inputs.js";
import { CLI, node, peakMemory, print, time } from "../measure.js";

const release = (notes) => `## 1.0.0\n\n${notes}\n`;

/** Each makes the small input from 1, and the large one from 10. */
const INPUTS = {
  "a changelog of 10 MB": (times) => changelog(1_000_000 * times),
  "one release of 50,000 entries": (times) =>
    release(
      Array.from({ length: 5000 * times }, (_, index) => `- Fix \`part${index}\` when cold (#${index})`).join("\n"),
    ),
  "one line of 1 MB": (times) => release(`- ${"a *long* `line` @of #1 ".repeat(4400 * times)}`),
  "100,000 open brackets": (times) => release(`- ${"[(<".repeat(3334 * times)}`),
};

export function measure(scratch) {
  for (const [name, make] of Object.entries(INPUTS)) {
    const commands = [10, 1].map((times) => {
      const path = join(scratch, `${times}.md`);
      writeFileSync(path, make(times));
      return node("--max-old-space-size=512", CLI, "compare", path, "..");
    });
    const [large, small] = time(commands, { rounds: 3 });
    const [most, least] = commands.map((command) => peakMemory(command));
    print(`Time for ${name}, against a tenth of it`, large / small, "×", { most: 12 }, `${large.toFixed(0)} ms`);
    print("  its memory", most / least, "×", { most: 12 }, `${most.toFixed(0)} MB`);
  }
}
