import { createDebug, type Debugger } from "obug";

type Part = "cli" | "fs" | "git" | "parser" | "process" | "externalscript" | "externalfunction";

/** A log that `DEBUG=release-notes:*` turns on. */
export const debugOf = (part: Part): Debugger => createDebug(`release-notes:${part}`);
