import { type Context, createContext } from "../../../io/context.ts";

/** A stand-in makes no report, so its warnings need no code. */
export interface ToolContext extends Context {
  warn(warning: { message: string }): void;
}

/** For a function that gives back only text. Its warnings become Node's own. */
export function scriptContext(cwd?: string): ToolContext {
  return { ...createContext({ cwd }, []), warn: ({ message }) => process.emitWarning(message, "ChangelensWarning") };
}
