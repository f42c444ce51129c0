import { parse } from "smol-toml";
import * as v from "valibot";
import { pythonName } from "../names.ts";

const table = v.optional(v.record(v.string(), v.unknown()), {});
const lists = v.optional(v.record(v.string(), v.array(v.unknown())), {});
const poetry = v.object({
  dependencies: table,
  "dev-dependencies": table,
  group: v.optional(v.record(v.string(), v.object({ dependencies: table })), {}),
});
const pyproject = v.object({
  project: v.optional(
    v.object({
      name: v.optional(v.string()),
      dependencies: v.optional(v.array(v.string()), []),
      "optional-dependencies": lists,
    }),
    {},
  ),
  "dependency-groups": lists,
  tool: v.optional(
    v.object({ poetry: v.optional(poetry, {}), pdm: v.optional(v.object({ "dev-dependencies": lists }), {}) }),
    {},
  ),
});

/** The packages that a pyproject.toml asks for. */
export function directNames(content: string): Set<string> {
  const { project, tool, "dependency-groups": groups } = v.parse(pyproject, parse(content));
  const { dependencies, "dev-dependencies": development, group } = tool.poetry;
  const tables = [dependencies, development, ...Object.values(group).map((named) => named.dependencies)];
  const requirements = [
    project.dependencies,
    ...Object.values(project["optional-dependencies"]),
    ...Object.values(groups),
    ...Object.values(tool.pdm["dev-dependencies"]),
  ]
    .flat()
    .flatMap((line) => (typeof line === "string" && /^\w[\w.-]*/.exec(line.trim())?.[0]) || []);
  // One extra may ask for others of the project itself.
  const own = ["python", pythonName(project.name ?? "")];
  return new Set(
    [...tables.flatMap(Object.keys), ...requirements].map(pythonName).filter((name) => !own.includes(name)),
  );
}
