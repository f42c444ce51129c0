#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { addCompare } from "./compare.ts";
import { exitCodes, reportFailure } from "./failure.ts";
import { quietOnClosedPipe } from "./streams.ts";

const program = new Command("changelens")
  .description("See everything between two versions in one view, breaking changes first.")
  .version(manifest.version)
  .showHelpAfterError("hint: Add --help to see how to use it.")
  .addHelpText("after", "\nExample:\n  changelens compare express 4.18.0..5.1.0")
  .exitOverride();
addCompare(program);

quietOnClosedPipe();
program.parseAsync().catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError ? error.exitCode && exitCodes.usage : reportFailure(error);
});
