import { execFileSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { changelog, savedReleases } from "../inputs.js";
import { CLI, node, peakMemory, print, printRatio, time } from "../measure.js";

const BARE = fileURLToPath(new URL("../bare-markdown-it.js", import.meta.url));

function written(path, content) {
  writeFileSync(path, content);
  return path;
}

function releasesOf(path) {
  const args = [CLI, "compare", path, "..", "--format", "json"];
  return JSON.parse(execFileSync(process.execPath, args, { maxBuffer: Infinity, stdio: "pipe" })).releases;
}

export function measure(scratch, paths) {
  const files = paths.filter((path) => statSync(path).isFile());
  const saved =
    files.find((path) => path.endsWith(".json")) ??
    written(join(scratch, "releases.json"), JSON.stringify(savedReleases(1200)));
  const toHtml = node(CLI, "compare", saved, "..", "--format", "html");
  printRatio(
    `${releasesOf(saved).length} saved releases to HTML, against bare markdown-it`,
    time([toHtml, node(BARE, saved)]),
    1.5,
  );
  print("  its peak memory", peakMemory(toHtml), " MB", { most: 200 });

  const file =
    files.find((path) => !path.endsWith(".json")) ?? written(join(scratch, "CHANGELOG.md"), changelog(270_000));
  const [newest, , , older] = releasesOf(file).map(({ version }) => version);
  const few = node(CLI, "compare", file, `${older}..${newest}`);
  const size = Math.round(statSync(file).size / 1000);
  printRatio(`3 releases of a ${size} KB changelog, against node -e 0`, time([few, node("-e", "0")]), 5.5);
}
