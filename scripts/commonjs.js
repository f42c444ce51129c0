import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/** Node can require an ES module, so an entry for CommonJS is one line. TypeScript wants declarations of its own for it. */
export function addCommonJs(exports) {
  for (const entry of Object.values(exports).filter((conditions) => conditions.require)) {
    writeFileSync(entry.require, `module.exports = require("./${basename(entry.default)}");\n`);
  }
  for (const file of readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const declarations = readFileSync(join("dist", file), "utf8").replace(/(?<=from "\.[^"]+)\.js"/g, '.cjs"');
    writeFileSync(join("dist", file.replace(/ts$/, "cts")), declarations);
  }
}
