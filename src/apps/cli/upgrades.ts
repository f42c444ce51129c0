import { stripVTControlCharacters } from "node:util";
import { type Command, InvalidArgumentError, Option } from "commander";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Category } from "../../core/model/report.ts";
import type { Format } from "../../core/render/index.ts";
import type { UpgradesOptions } from "../../upgrades/index.ts";
import { MIN_LENGTH, targets } from "../../upgrades/options.ts";
import type { Review } from "../../upgrades/review.ts";
import { applyFailOnToReview, checkGate } from "./gate.ts";
import {
  advisoriesOption,
  allOption,
  copyOption,
  excludeOption,
  failOnOption,
  formatOption,
  onlyOption,
  typeCheckOption,
} from "./options.ts";
import { formatOf, terminalOptions } from "./output.ts";
import { withProgress } from "./progress.ts";
import { printMessage } from "./streams.ts";

interface Flags
  extends Pick<UpgradesOptions, "since" | "target" | "all" | "exclude" | "offline" | "typeCheck" | "advisories"> {
  format?: Format;
  only?: Category[];
  failOn?: string[];
  maxLength?: number;
  explain?: boolean;
  copy?: boolean;
}

const HELP = `
Reads the lockfiles of npm, pnpm, Yarn, Bun, uv, Poetry, PDM, Pipenv, pip, Cargo,
Bundler, Go, Composer, Maven, Gradle and NuGet, and GitHub's workflows.

Examples:
  changelens upgrades                     from the locked versions to the latest
  changelens upgrades react '@vitejs/*' --target minor
  changelens upgrades --only breaking,security
  changelens upgrades --since origin/main --max-length 65000 > comment.md
  changelens upgrades --since HEAD --fail-on breaking --exclude '@types/*'`;

function parseLength(value: string): number {
  if (/^\d{1,15}$/.test(value) && Number(value) >= MIN_LENGTH) return Number(value);
  throw new InvalidArgumentError(`Give a number of characters, at least ${MIN_LENGTH}.`);
}

function chooseFormat({ format, maxLength, copy }: Flags): Format {
  if (maxLength === undefined) return formatOf({ format, copy });
  if (format === undefined || format === "markdown") return "markdown";
  throw new ChangelensError("bad-option", `--max-length does not apply to the ${format} format.`, {
    hint: "Use it with --format markdown.",
  });
}

function sayWarnings({ upgrades, warnings }: Review): void {
  for (const { message } of warnings) printMessage("warning", message);
  for (const { name, problem } of upgrades)
    if (problem) printMessage("warning", `No notes for ${name}. ${problem.message}`);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const { only, failOn, maxLength, explain } = flags;
  const format = chooseFormat(flags);
  checkGate(flags);
  const [{ upgrades }, { narrowReview }, { renderReview }] = await Promise.all([
    import("../../upgrades/index.ts"),
    import("../../upgrades/narrow.ts"),
    import("../../upgrades/render/index.ts"),
  ]);
  const { since, target, all, exclude, offline, typeCheck, advisories } = flags;
  const review = await withProgress((onProgress) =>
    upgrades({ since, target, all, exclude, offline, typeCheck, advisories, names, onProgress }),
  );
  const options = { explain, maxLength, ...(format === "terminal" && (await terminalOptions())) };
  const text = renderReview(only ? narrowReview(review, only) : review, format, options);
  process.stdout.write(text);
  // The review holds its warnings, so on one screen they would show twice.
  if (!process.stdout.isTTY || !process.stderr.isTTY) sayWarnings(review);
  if (failOn) process.exitCode = applyFailOnToReview(review, failOn);
  if (flags.copy) await (await import("../../io/clipboard.ts")).copy(stripVTControlCharacters(text));
}

export function define(program: Command): void {
  program
    .command("upgrades")
    .description("Review a project's dependency upgrades, and where they touch its code")
    .argument("[names...]", "only these packages; * stands for any characters")
    .option("--since <ref>", "review what the lockfiles gained since this git ref")
    .addOption(
      new Option("--target <level>", "how far to go from the locked versions").choices(targets).conflicts("since"),
    )
    .addOption(allOption())
    .addOption(excludeOption())
    .addOption(formatOption())
    .addOption(copyOption())
    .addOption(onlyOption())
    .option("--max-length <characters>", "fit the Markdown into this length", parseLength)
    .addOption(failOnOption())
    .option("--explain", "name the rule that classified each change")
    .addOption(typeCheckOption())
    .addOption(advisoriesOption())
    .option("--offline", "use only local files and the cache")
    .addHelpText("after", HELP)
    .action(run);
}
