import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The native compiler, which is an optional dependency for each platform. The client for it is bundled. */
export function compilerPath(): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
    return join(folder, "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  } catch {
    throw new Error(`the optional dependency ${name} is not installed`);
  }
}
