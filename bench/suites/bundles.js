import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const USES = [
  ["core", "divideChangelog"],
  ["core", "parseChangelog"],
  ["core", "render"],
  ["react", "ParsedChangelog"],
  ["react", "Report"],
  ["react", "Changelog"],
];

/** What one import adds to an app's first load, without React. There is no target. */
export async function measure(scratch) {
  for (const [entry, name] of USES) {
    const stdin = {
      contents: `export { ${name} } from "changelens/${entry}";`,
      resolveDir: fileURLToPath(new URL("../..", import.meta.url)),
    };
    const options = {
      bundle: true,
      minify: true,
      splitting: true,
      format: "esm",
      external: ["react"],
      charset: "utf8",
    };
    const { outputFiles } = await build({ ...options, stdin, outdir: scratch, write: false });
    const eager = outputFiles.filter(({ path }) => !/[\\/][\w-]*highlight[\w-]*\.js$/.test(path));
    const size = gzipSync(eager.map(({ text }) => text).join("\n")).length / 1000;
    console.log(`     ${name} from changelens/${entry}: ${size.toFixed(0)} KB gzipped`);
  }
}
