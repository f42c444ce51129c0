import { closest, distance } from "fastest-levenshtein";
import type * as v from "valibot";

/** The first thing wrong with an object of settings. */
export interface Fault {
  /** Such as `commit.types.0`; empty if the value as a whole is wrong. */
  key: string;
  isUnknown: boolean;
  hint: string;
}

interface Nested {
  entries?: Record<string, Nested>;
  wrapped?: Nested;
}

/** The keys that the object at a path may have. */
function keysAt(root: Nested, path: readonly string[]): string[] {
  const inner = path.reduce<Nested | undefined>((schema, key) => schema?.entries?.[key]?.wrapped, root);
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

const EXPECTATIONS = new Map([
  ["Array", "a list"],
  ["Object", "an object"],
  ["Function", "a function"],
  ["AbortSignal", "an AbortSignal"],
  ["number", "a number"],
  ["boolean", "true or false"],
  ["string", "text"],
]);

const expectation = (expected: string): string =>
  EXPECTATIONS.get(expected) ?? `one of ${expected.replace(/[()]/g, "").replaceAll(" | ", ", ")}`;

export function faultOf(schema: v.GenericSchema, issue: v.GenericIssue): Fault {
  const path = issue.path?.map(({ key }) => String(key)) ?? [];
  const key = path.join(".");
  if (issue.type === "strict_object" && issue.expected === "never")
    return { key, isUnknown: true, hint: hintFor(path.at(-1) ?? "", keysAt(schema as Nested, path.slice(0, -1))) };
  const hint = issue.message.startsWith("Invalid ")
    ? `It must be ${expectation(issue.expected ?? "")}, not ${issue.received}.`
    : `${issue.message}.`;
  return { key, isUnknown: false, hint };
}
