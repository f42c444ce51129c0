import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "es-module-lexer";

/** What `require` gives is the default export itself, as it is for the tool that the entry stands in for. */
const CALLABLE = { name: "release-notes", types: ["Commit", "Options", "Script", "ScriptData"] };

/** Node can require an ES module. The names are spelled out for the tools that read them without running anything. */
function wrapperOf(path) {
  const names = parse(readFileSync(path, "utf8"))[1].map(({ name }) => name);
  return [
    `const loaded = require("./${basename(path)}");`,
    ...(basename(path, ".js") === CALLABLE.name ? ["exports = module.exports = loaded.default;"] : []),
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...names.map((name) => `exports.${name} = loaded.${name};`),
    "",
  ].join("\n");
}

/** Adds `export =` to the declarations of the callable entry, which then may export nothing else. */
function declareCallable({ name, types }) {
  const path = join("dist", `${name}.d.cts`);
  const members = [...types.map((type) => `type ${type}`), "releaseNotes", "releaseNotes as default"];
  const ending = [
    "declare function callable(...args: Parameters<typeof releaseNotes>): ReturnType<typeof releaseNotes>;",
    `declare namespace callable { export { ${members.join(", ")} }; }`,
    "export = callable;",
  ];
  writeFileSync(path, readFileSync(path, "utf8").replace(/^export \{.*/m, ending.join("\n")));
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
  declareCallable(CALLABLE);
}
