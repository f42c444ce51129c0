import { relative, resolve } from "node:path";
import { type LoadedConfig, loadConfig } from "../config/index.ts";
import { type GenerateOptions, generate } from "../generate.ts";
import { ChangelensError } from "../model/errors.ts";
import { count, listed } from "../model/phrases.ts";
import { type Category, type Report, UNRELEASED } from "../model/report.ts";
import { oneLine, printable } from "../render/printable.ts";
import { isBuiltIn } from "../template.ts";
import { formatOf, type OutputFlags, printReport, rendererFor } from "./output.ts";
import { withProgress } from "./progress.ts";
import { say } from "./streams.ts";

interface Flags extends GenerateOptions, OutputFlags {
  only?: Category[];
  write?: string | true;
  dryRun?: boolean;
  encoding?: string;
  config?: string;
}

const DEFAULT_TEMPLATE = "keepachangelog";

const badOption = (message: string, hint: string): ChangelensError =>
  new ChangelensError("bad-option", message, { hint });

/** The flags, over the configuration. Paths in that start from its own folder. */
function withConfig(flags: Flags, { config, folder }: LoadedConfig): Flags {
  const fromHere = (path: string): string => relative(".", resolve(folder, path)) || ".";
  const { template, path, tagPrefix, tagPattern, changelog = "CHANGELOG.md", ...rest } = config;
  const choosesTags = (flags.package ?? flags.tagPrefix ?? flags.tagPattern) !== undefined;
  const takesTemplate = template !== undefined && (flags.format ?? "markdown") === "markdown";
  return {
    ...rest,
    ...(path && { path: path.map(fromHere) }),
    ...(!choosesTags && { tagPrefix, tagPattern }),
    ...(takesTemplate && { template: isBuiltIn(template) ? template : fromHere(template) }),
    ...flags,
    ...(flags.write === true && { write: fromHere(changelog) }),
  };
}

function checkWrite({ write, dryRun, format = "markdown", template }: Flags): void {
  if (write === undefined) {
    if (dryRun) throw badOption("--dry-run needs --write.", "Without --write no file is changed.");
  } else if (format !== "markdown" || template === "appstore") {
    throw badOption("--write adds to a Markdown changelog.", "To save another format, redirect the output: > FILE.");
  } else if (/[^./\\]\.\.(?![/\\])|^\.\.\w|^v?\d+(?:\.\d+)+$/.test(String(write))) {
    throw badOption(`"${write}" is a range, but was given to --write as its file.`, "Put the range before --write.");
  }
}

async function write(report: Report, name: string, flags: Flags): Promise<void> {
  const [{ writeChangelog }, { diffOf }] = await Promise.all([
    import("../generate/write.ts"),
    import("../io/text-file.ts"),
  ]);
  const { template = DEFAULT_TEMPLATE, unreleased, encoding, dryRun } = flags;
  const { edit, added } = await writeChangelog(resolve(name), report, {
    name,
    template,
    withUnreleased: unreleased,
    encoding,
    dryRun,
  });
  if (dryRun) process.stdout.write(printable(await diffOf(edit)));
  for (const { message } of report.warnings) say("warning", message);
  const outcome =
    added.length > 0
      ? `${dryRun ? "Would add" : "Added"} ${listed(added, 5)} to ${name}.`
      : `${name} lacks no release.`;
  process.stderr.write(`${oneLine(outcome)}\n`);
  const pending = report.changes.filter(({ version, commit }) => version === UNRELEASED && commit).length;
  if (pending > 0 && !added.includes(UNRELEASED)) {
    say(
      "hint",
      `To add ${count(pending, "unreleased change")}, name the version: --release VERSION or --release auto.`,
    );
  }
}

export async function runGenerate(range: string | undefined, given: Flags): Promise<void> {
  const flags = withConfig(given, await loadConfig(process.cwd(), given.config));
  checkWrite(flags);
  const isDefault = flags.template === undefined && (flags.write !== undefined || formatOf(flags) === "markdown");
  // The renderer loads while git is at work.
  const [whole, renderer] = await withProgress((onProgress) =>
    Promise.all([
      generate(range, { ...flags, onProgress }),
      rendererFor(isDefault ? { ...flags, template: DEFAULT_TEMPLATE } : flags),
    ]),
  );
  const report = flags.only ? (await import("../report/build.ts")).narrowReport(whole, flags.only) : whole;
  await (typeof flags.write === "string" ? write(report, flags.write, flags) : printReport(report, flags, renderer));
}
