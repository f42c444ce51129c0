// Runs the tools that `changelens as` stands in for, and ours, on the same repositories, and compares what they print.
//
//   npm run build && node scripts/peers/main.js [tool] [repositories…]
//
// With no repositories, it generates some. Only the installation uses the network.
// Each file in tools/ exports `packages` to install, and `compare(trial, repository)`; trial.js has the first.
import { mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { install } from "./install.js";
import { copyRepository, generateRepositories } from "./repositories.js";
import { createTrial } from "./trial.js";

const known = readdirSync(new URL("tools", import.meta.url)).map((file) => basename(file, ".js"));
const args = process.argv.slice(2);
const chosen = known.includes(args[0]) ? [args.shift()] : known;
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "changelens-peers-")));

try {
  for (const name of chosen) {
    const tool = await import(`./tools/${name}.js`);
    const folder = join(scratch, name);
    const trial = createTrial(folder, install(tool.packages, join(folder, "installed")));
    const repositories =
      args.length > 0
        ? args.map((path, index) => copyRepository(resolve(path), join(folder, `copy-${index}`)))
        : generateRepositories(folder);
    for (const repository of repositories) {
      console.log(`\n${name} on ${repository.name}`);
      await tool.compare(trial, repository);
    }
    const { same, excused, different } = trial.tally;
    console.log(`\n${name}: ${same} the same, ${excused} the same but for listed bugs, ${different} different`);
    if (different > 0 || same + excused === 0) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
