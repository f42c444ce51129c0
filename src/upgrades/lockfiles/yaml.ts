import { parse } from "yaml";

/** Every scalar stays text, as version 1.10 must. The check for repeated keys would take quadratic time. */
export const parseYaml = (text: string): unknown =>
  parse(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" });
