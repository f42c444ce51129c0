import { InvalidArgumentError, Option } from "commander";
import { categories } from "../../core/model/report.ts";

/** An option that takes words separated by commas, and may be repeated. */
function listOption(flags: string, description: string, allowed: readonly string[]): Option {
  return new Option(flags, description).argParser((value: string, earlier: string[] = []) => {
    const words = value.split(",").map((word) => word.trim().toLowerCase());
    const unknown = words.find((word) => !allowed.includes(word));
    if (unknown === undefined) return [...earlier, ...words];
    throw new InvalidArgumentError(`"${unknown}" is not one of ${allowed.join(", ")}.`);
  });
}

/** The parser of an option that may be given several times. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const formatOption = (): Option =>
  new Option("-f, --format <format>", "terminal on a terminal, else markdown").choices([
    "terminal",
    "markdown",
    "html",
    "json",
  ]);

export const onlyOption = (): Option =>
  listOption("--only <categories>", "show only these, such as breaking,security", categories);

export const failOnOption = (): Option =>
  listOption(
    "--fail-on <categories>",
    "exit with 3 if any change is in these; `missing` matches releases without notes, and `vulnerable` a new advisory",
    [...categories, "missing", "vulnerable"],
  );

export const templateOption = (): Option =>
  new Option("-t, --template <name>", "keepachangelog, compact, github, appstore, or a Handlebars or EJS file");

export const maxLengthOption = (): Option =>
  new Option("--max-length <characters>", "the most that the appstore template writes (default: 500)").argParser(
    (value) => {
      if (/^\d{1,9}$/.test(value) && Number(value) >= 100) return Number(value);
      throw new InvalidArgumentError("It must be a whole number, 100 or more.");
    },
  );

export const allOption = (): Option => new Option("--all", "take in indirect dependencies too");

export const excludeOption = (): Option =>
  new Option("--exclude <names>", "leave out these packages, such as '@types/*'").argParser(
    (value, earlier: string[] = []) => [...earlier, ...value.split(",").map((name) => name.trim())],
  );

export const typeCheckOption = (): Option =>
  new Option("--no-type-check", "do not compile your code against the new versions");

export const advisoriesOption = (): Option =>
  new Option("--no-advisories", "do not ask OSV about known vulnerabilities");

export const copyOption = (): Option => new Option("--copy", "also put the output on the clipboard");
