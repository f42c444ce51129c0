import * as v from "valibot";
import { ChangelensError } from "../../core/model/errors.ts";
import { faultOf } from "./fault.ts";
import { type Config, configSchema } from "./schema.ts";

/** The configuration, or an error that names the first wrong key. `name` says where it came from. */
export function checkConfig(value: unknown, name: string): Config {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new ChangelensError("bad-config", `The configuration in ${name} is not an object.`, {
      hint: 'Write it as { "template": "compact" }. A JavaScript file gives it as its default export.',
    });
  }
  const result = v.safeParse(configSchema, value, { abortEarly: true });
  if (result.success) return result.output;

  const { key, isUnknown, hint } = faultOf(configSchema, result.issues[0]);
  const problem = isUnknown ? "an unknown key" : "a wrong value for";
  throw new ChangelensError("bad-config", `The configuration in ${name} has ${problem} "${key}".`, { hint });
}
