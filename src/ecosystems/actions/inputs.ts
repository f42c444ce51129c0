import * as v from "valibot";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { parseYaml } from "../../io/yaml.ts";
import type { FileTree } from "../../sources/discovery/tree.ts";
import { mapOf } from "../lockfile.ts";
import type { BrokenLine } from "../registry-package.ts";
import type { Use } from "./workflows.ts";

interface Input {
  required?: unknown;
  default?: unknown;
  deprecationMessage?: string;
}

const input = v.fallback(
  v.object({
    required: v.optional(v.unknown()),
    default: v.optional(v.unknown()),
    deprecationMessage: v.optional(v.string()),
  }),
  {},
);
const declares = v.fallback(v.object({ inputs: v.fallback(mapOf(input), () => new Map()) }), () => ({
  inputs: new Map(),
}));
const workflow = v.object({ on: v.object({ workflow_call: declares }) });

export type Inputs = Map<string, Input>;

/** The inputs of the action or reusable workflow at a path, by name in lower case. Null if there is none. */
export async function readInputs(tree: FileTree, path: string): Promise<Inputs | null> {
  const isWorkflow = /\.ya?ml$/.test(path);
  for (const file of isWorkflow
    ? [path]
    : ["action.yml", "action.yaml"].map((name) => (path ? `${path}/${name}` : name))) {
    const bytes = await tree.read(file).catch((error: unknown) => {
      if (rethrowIfUnexpected(error).code !== "not-found") throw error;
    });
    if (!bytes) continue;
    try {
      const document = parseYaml(new TextDecoder().decode(bytes));
      const { inputs } = isWorkflow ? v.parse(workflow, document).on.workflow_call : v.parse(declares, document);
      return new Map([...inputs].map(([name, value]) => [name.toLowerCase(), value]));
    } catch {
      return null;
    }
  }
  return null;
}

const isRequired = (value: Input | undefined): boolean =>
  String(value?.required) === "true" && value?.default === undefined;

/** Where a step passes an input that is gone or newly deprecated, or omits one that is newly required. */
export function breaksIn(
  { action, inputs, line, column }: Use,
  before: Inputs,
  after: Inputs,
): Omit<BrokenLine, "file" | "source">[] {
  const passed = [...inputs].flatMap(([symbol, position]) => {
    const [was, is] = [before.get(symbol), after.get(symbol)];
    if (was && !is)
      return { ...position, symbol, isDeprecation: false, message: `${action} no longer has the input '${symbol}'.` };
    const reason = !was?.deprecationMessage && is?.deprecationMessage;
    return reason
      ? {
          ...position,
          symbol,
          isDeprecation: true,
          message: `The input '${symbol}' is deprecated: ${reason.slice(0, 300)}`,
        }
      : [];
  });
  const omitted = [...after].filter(
    ([symbol, value]) => isRequired(value) && !isRequired(before.get(symbol)) && !inputs.has(symbol),
  );
  return [
    ...omitted.map(([symbol]) => ({
      line,
      column,
      symbol,
      isDeprecation: false,
      message: `${action} now requires the input '${symbol}'.`,
    })),
    ...passed,
  ];
}
