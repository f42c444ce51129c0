import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "es-module-lexer";

/** Node can require an ES module. The names are spelled out for the tools that read them without running anything. */
function wrapperOf(path) {
  const names = parse(readFileSync(path, "utf8"))[1].map(({ name }) => name);
  return [
    `const loaded = require("./${basename(path)}");`,
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...names.map((name) => `exports.${name} = loaded.${name};`),
    "",
  ].join("\n");
}

/** Gives each entry a form for `require`, with the declarations of its own that TypeScript wants. */
export function addCommonJs(exports) {
  for (const entry of Object.values(exports).filter((conditions) => conditions.require)) {
    writeFileSync(entry.require, wrapperOf(entry.default));
  }
  for (const file of readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const declarations = readFileSync(join("dist", file), "utf8").replace(
      /(?<=(?:from|import) "\.[^"]+)\.js"/g,
      '.cjs"',
    );
    writeFileSync(join("dist", file.replace(/ts$/, "cts")), declarations);
  }
}
