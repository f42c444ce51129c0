import { existsSync } from "node:fs";
import { join } from "node:path";
import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import { locate } from "../locate.ts";
import { moduleOf } from "../module.ts";

const QUERY = "?changelog";
/** Vite adds parameters of its own on either side. */
const MARKED = /\?(?:[^?]*&)?changelog(?:&[^?]*)?$/;

/** Undefined leaves it to the bundler, which also knows aliases. */
function find(specifier: string, importer: string | undefined): string | undefined {
  try {
    const path = locate(
      specifier.replace(MARKED, ""),
      importer?.replace(/\?.*/, "") || join(process.cwd(), "index.js"),
    );
    return existsSync(path) ? path.replaceAll("\\", "/") + QUERY : undefined;
  } catch {
    return undefined;
  }
}

/** Each bundler shows import attributes in its own way, and Vite not at all. They all come down to the query. */
const attributes: Omit<UnpluginOptions, "name"> = {
  rollup: {
    async resolveId(specifier, importer, options) {
      if (options.attributes?.type !== "changelog" && !MARKED.test(specifier)) return null;
      const found = find(specifier, importer);
      if (found) return found;
      const aliased = await this.resolve(specifier.replace(MARKED, ""), importer, { skipSelf: true });
      return aliased && aliased.id + QUERY;
    },
  },
  webpack(compiler) {
    compiler.hooks.normalModuleFactory.tap("changelens", (factory) => {
      factory.hooks.beforeResolve.tap("changelens", (data) => {
        if (data.attributes?.type === "changelog" && !MARKED.test(data.request)) data.request += QUERY;
      });
    });
  },
  esbuild: {
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path, importer, kind, resolveDir, with: { type } }) =>
        type === "changelog" ? build.resolve(path + QUERY, { importer, kind, resolveDir }) : undefined,
      );
    },
  },
};

export const plugin: UnpluginInstance<undefined, false> = createUnplugin(() => ({
  name: "changelens",
  enforce: "pre",
  resolveId: { filter: { id: MARKED }, handler: find },
  load: {
    filter: { id: MARKED },
    handler(id) {
      const path = id.replace(MARKED, "");
      this.addWatchFile(path);
      return moduleOf("changelog", path);
    },
  },
  ...attributes,
}));
