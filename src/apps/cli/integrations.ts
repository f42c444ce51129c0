import type { Command } from "commander";
import type { CiOptions } from "../ci/index.ts";
import { checkGate } from "./gate.ts";
import { advisoriesOption, allOption, excludeOption, failOnOption, typeCheckOption } from "./options.ts";

export function define(program: Command): void {
  program
    .command("ci")
    .description("Review a pull request's upgrades on GitHub Actions or GitLab CI")
    .option("--since <ref>", "the base, if it is not that of the pull request or push")
    .addOption(failOnOption())
    .addOption(allOption())
    .addOption(excludeOption())
    .option("--no-comment", "post no comment")
    .addOption(typeCheckOption())
    .addOption(advisoriesOption())
    .addHelpText("after", "\nExample:\n  changelens ci --fail-on breaking,vulnerable")
    .action(async (flags: CiOptions) => {
      checkGate(flags);
      process.exitCode = await (await import("../ci/index.ts")).runCi(flags);
    });
  program
    .command("mcp")
    .description("Serve compare, upgrades and versions to a coding agent, over stdio")
    .addHelpText("after", "\nExample:\n  claude mcp add changelens -- changelens mcp")
    .action(async () => (await import("../mcp/index.ts")).serveMcp());
}
