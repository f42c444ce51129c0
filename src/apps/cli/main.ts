#!/usr/bin/env node
import { CommanderError } from "commander";
import { rejectIfAbandoned } from "../../io/watchdog.ts";
import { exitCodes, reportFailure } from "./failure.ts";
import { createProgram } from "./program.ts";
import { quietOnClosedPipe } from "./streams.ts";

quietOnClosedPipe();
rejectIfAbandoned(createProgram(process.argv[2]).then((program) => program.parseAsync())).catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError ? error.exitCode && exitCodes.usage : reportFailure(error);
});
