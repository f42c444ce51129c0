/** The folders of src. Each may import only from those before it. */
const LAYERS = ["core", "io", "history", "sources", "ecosystems", "compare", "upgrades", "changelog", "embed", "apps"];

export default {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-a-later-layer`,
      severity: "error",
      from: { path: `^src/${layer}/` },
      to: { path: "^src/", pathNot: `^src/(${LAYERS.slice(0, index + 1).join("|")})/` },
    })),
    { name: "circular", severity: "error", from: {}, to: { circular: true } },
    {
      name: "names-one-ecosystem",
      comment: "Reach an ecosystem through the list in ecosystems/index.ts.",
      severity: "error",
      from: { path: "^src/", pathNot: "^src/(ecosystems/|apps/server/search)" },
      to: { path: "^src/ecosystems/[^/]+/" },
    },
  ],
  options: { includeOnly: "^src/", tsPreCompilationDeps: true, parser: "swc" },
};
