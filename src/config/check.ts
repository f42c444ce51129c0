import { closest, distance } from "fastest-levenshtein";
import * as v from "valibot";
import { ChangelensError } from "../model/errors.ts";
import { type Config, configSchema } from "./schema.ts";

interface Nested {
  entries?: Record<string, Nested>;
  wrapped?: Nested;
}

/** The keys that the object at a path may have. */
function keysAt(path: readonly string[]): string[] {
  const inner = path.reduce<Nested | undefined>(
    (schema, key) => schema?.entries?.[key]?.wrapped,
    configSchema as Nested,
  );
  return Object.keys(inner?.entries ?? {}).filter((key) => key !== "$schema");
}

function hintFor(key: string, known: readonly string[]): string {
  const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");
  const [written, names] = [bare(key.slice(0, 100)), known.map(bare)];
  const nearest = closest(written, names);
  return distance(written, nearest) <= Math.max(2, written.length / 2)
    ? `Did you mean "${known[names.indexOf(nearest)]}"?`
    : `The keys are ${known.join(", ")}.`;
}

/** The configuration, or an error that names the first wrong key. `name` says where it came from. */
export function checkConfig(value: unknown, name: string): Config {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new ChangelensError("bad-config", `The configuration in ${name} is not an object.`, {
      hint: 'Write it as { "template": "compact" }. A JavaScript file gives it as its default export.',
    });
  }
  const result = v.safeParse(configSchema, value, { abortEarly: true });
  if (result.success) return result.output;

  const [issue] = result.issues;
  const path = issue.path?.map(({ key }) => String(key)) ?? [];
  if (issue.type === "strict_object" && issue.expected === "never") {
    throw new ChangelensError("bad-config", `The configuration in ${name} has an unknown key "${path.join(".")}".`, {
      hint: hintFor(path.at(-1) ?? "", keysAt(path.slice(0, -1))),
    });
  }
  throw new ChangelensError("bad-config", `The configuration in ${name} has a wrong value for "${path.join(".")}".`, {
    hint: issue.message.startsWith("Invalid ")
      ? `It must be ${expectation(issue.expected ?? "")}, not ${issue.received}.`
      : `${issue.message}.`,
  });
}

const EXPECTATIONS = new Map([
  ["Array", "a list"],
  ["Object", "an object"],
  ["boolean", "true or false"],
  ["string", "text"],
]);

const expectation = (expected: string): string =>
  EXPECTATIONS.get(expected) ?? `one of ${expected.replace(/[()]/g, "").replaceAll(" | ", ", ")}`;
