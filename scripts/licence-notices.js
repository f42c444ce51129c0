import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}`;
}

/** Collects the licences of the bundled libraries, which ask to be shipped with them. */
export class LicenceNotices {
  #folders = new Set();

  plugin = {
    name: "licence-notices",
    generateBundle: (_, bundle) => {
      for (const id of Object.values(bundle).flatMap((output) => output.moduleIds ?? [])) {
        const folder = /^[^\0]*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0];
        if (folder) this.#folders.add(folder);
      }
    },
  };

  write(path) {
    const notices = new Set([...this.#folders].sort().map(notice));
    writeFileSync(path, `${[...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
  }
}
