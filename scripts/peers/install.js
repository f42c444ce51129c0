import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";

/** Installs packages apart from the project, and gives their node_modules. PEERS_DIR keeps them between runs. */
export function install(packages, temporary) {
  const kept = process.env.PEERS_DIR;
  const prefix = kept ? resolve(kept) : temporary;
  const modules = join(prefix, "node_modules");
  if (packages.every((name) => existsSync(join(modules, name.replace(/(?!^)@.*/, ""))))) return modules;

  mkdirSync(prefix, { recursive: true });
  const args = ["install", "--prefix", ".", "--ignore-scripts", "--no-audit", "--no-fund", ...packages];
  const { status, stderr } = spawnSync("npm", args, {
    cwd: prefix,
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  if (status !== 0) throw new Error(`${packages.join(" and ")} could not be installed.\n${stderr}`);
  return modules;
}
