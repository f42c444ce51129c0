import * as v from "valibot";

export type Entry<Value> = v.GenericSchema<Value | undefined> & v.OptionalSchema<v.GenericSchema<Value>, undefined>;

/** A key of the configuration. Its description goes into schema.json. */
export const entry = <Value>(schema: v.GenericSchema<Value>, description: string): Entry<Value> =>
  v.optional(v.pipe(schema, v.description(description)));

export const filled: v.GenericSchema<string> = v.pipe(v.string(), v.nonEmpty("It must not be empty"));
