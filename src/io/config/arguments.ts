import * as v from "valibot";
import { ChangelensError } from "../../core/model/errors.ts";
import { faultOf } from "./fault.ts";

// A caller in JavaScript has no compiler to catch a slip, so the library's functions check what they are given.

/** The options of every function that does work outside the process. */
export const contextEntries: v.ObjectEntries = {
  cwd: v.optional(v.string()),
  // The message is fixed, since a wrong value here may hold a token.
  env: v.optional(v.custom((value) => typeof value === "object" && value !== null, "It must be an object")),
  offline: v.optional(v.boolean()),
  signal: v.optional(v.instance(AbortSignal)),
  onProgress: v.optional(v.function()),
};

/** `name` is what the message calls the argument, as in "The range of generate". */
export function checkArgument(name: string, schema: v.GenericSchema, value: unknown): void {
  const [issue] = v.safeParse(schema, value, { abortEarly: true }).issues ?? [];
  if (issue) throw new ChangelensError("bad-option", `${name} is not valid.`, { hint: faultOf(schema, issue).hint });
}

/** Refuses an unknown option or a wrong value. `owner` is the function that takes them. */
export function checkOptionTypes(owner: string, entries: v.ObjectEntries, options: unknown): void {
  const schema = v.strictObject(entries);
  const [issue] = v.safeParse(schema, options, { abortEarly: true }).issues ?? [];
  if (!issue) return;
  const { key, isUnknown, hint } = faultOf(schema, issue);
  const wrong = key
    ? `The option "${key}" of ${owner} has a wrong value.`
    : `The options of ${owner} are not an object.`;
  throw new ChangelensError("bad-option", isUnknown ? `${owner} has no option "${key}".` : wrong, { hint });
}

/** A result of ours, told by its schema's number and its lists. */
export function resultOf(maker: string, lists: readonly string[]): v.GenericSchema {
  const isResult = (value: unknown): boolean =>
    Reflect.get(Object(value), "schema") === 1 && lists.every((key) => Array.isArray(Reflect.get(Object(value), key)));
  return v.custom(isResult, `It must be what ${maker} gives, once awaited`);
}
