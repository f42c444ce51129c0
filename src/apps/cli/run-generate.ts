import { relative, resolve } from "node:path";
import { type Generated, type GenerateOptions, generateFor } from "../../changelog/generate/index.ts";
import type { Scope } from "../../changelog/generate/scope.ts";
import { isTemplateFile } from "../../changelog/templates/index.ts";
import { badOption } from "../../core/model/errors.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import { UNRELEASED } from "../../core/model/report.ts";
import { oneLine, stripControlCharacters } from "../../core/render/printable.ts";
import { type LoadedConfig, loadConfig } from "../../io/config/index.ts";
import { isRepositoryRoot } from "../../io/folders.ts";
import { formatOf, type OutputFlags, printReport, rendererFor } from "./output.ts";
import { withProgress } from "./progress.ts";
import { printMessage } from "./streams.ts";

interface Flags extends GenerateOptions, OutputFlags {
  write?: string | true;
  all?: boolean;
  dryRun?: boolean;
  encoding?: string;
  config?: string;
}

const DEFAULT_TEMPLATE = "keepachangelog";

/** The flags, over the configuration. Paths in that start from its own folder. */
function withConfig(flags: Flags, { config, folder }: LoadedConfig, scope: Scope | undefined): Flags {
  const fromHere = (path: string): string => relative(".", resolve(folder, path)) || ".";
  const { template, tagPrefix, tagPattern, ...rest } = config;
  const own = scope?.member?.folder;
  // The paths and tags in a monorepo's configuration are not those of one package.
  const path = own && !(own === folder && config.path) ? [own] : config.path;
  const hasPackageTags = own !== folder && (flags.package !== undefined || scope?.isTagged);
  const choosesTags = hasPackageTags || (flags.tagPrefix ?? flags.tagPattern) !== undefined;
  const takesTemplate = template !== undefined && (flags.format ?? "markdown") === "markdown";
  return {
    ...rest,
    ...(path && { path: path.map(fromHere) }),
    ...(!choosesTags && { tagPrefix, tagPattern }),
    ...(takesTemplate && { template: isTemplateFile(template, folder) ? fromHere(template) : template }),
    ...flags,
    ...(scope && { package: scope.tags }),
    ...(scope && flags.write === true && { write: fromHere(scope.changelog) }),
  };
}

/** At the top of a repository, bare or not, there is nothing to look for unless a flag asks for it. */
async function findScope(flags: Flags, loaded: LoadedConfig): Promise<Scope | undefined> {
  if (isRepositoryRoot(".") && flags.package === undefined && flags.write !== true) return undefined;
  return (await import("../../changelog/generate/scope.ts")).scopeOf(loaded, flags);
}

function checkWrite({ write, dryRun, all, format = "markdown", template }: Flags): void {
  if (write === undefined) {
    if (all) throw badOption("--all needs --write.", "Without --write nothing is left out.");
    if (dryRun) throw badOption("--dry-run needs --write.", "Without --write no file is changed.");
  } else if (format !== "markdown" || template === "appstore") {
    throw badOption("--write adds to a Markdown changelog.", "To save another format, redirect the output: > FILE.");
  } else if (/[^./\\]\.\.(?![/\\])|^\.\.\w|^v?\d+(?:\.\d+)+$/.test(String(write))) {
    throw badOption(`"${write}" is a range, but was given to --write as its file.`, "Put the range before --write.");
  }
}

async function write(generated: Generated, name: string, flags: Flags): Promise<void> {
  const { report } = generated;
  const [{ writeChangelog }, { diffOf }] = await Promise.all([
    import("../../changelog/generate/write.ts"),
    import("../../io/text-file.ts"),
  ]);
  const { template = DEFAULT_TEMPLATE, unreleased, encoding, dryRun, all } = flags;
  const { edit, added, older, omitted, warnings } = await writeChangelog(resolve(name), report, {
    name,
    template,
    withUnreleased: unreleased,
    untagged: generated.untagged,
    isReleasing: flags.release !== undefined,
    all,
    encoding,
    dryRun,
  });
  if (dryRun) process.stdout.write(stripControlCharacters(await diffOf(edit)));
  for (const { message } of report.warnings) printMessage("warning", message);
  for (const message of warnings) printMessage("warning", message);
  const outcome =
    added.length > 0
      ? `${dryRun ? "Would add" : "Added"} ${formatList(added, 5)} to ${name}.`
      : warnings.length > 0 || older > 0
        ? `Nothing was added to ${name}.`
        : `${name} lacks no release.`;
  process.stderr.write(`${oneLine(outcome)}\n`);
  if (omitted > 0)
    printMessage(
      "hint",
      `Left out ${pluralize(omitted, "change")} of maintenance or documentation. --all writes every change.`,
    );
  if (older > 0)
    printMessage(
      "hint",
      `${name} lacks ${pluralize(older, "older release")}. --write without --release fills in what is missing.`,
    );
  const pending = report.changes.filter(({ version, commit }) => version === UNRELEASED && commit).length;
  if (pending > 0 && !added.includes(UNRELEASED)) {
    printMessage(
      "hint",
      `To add ${pluralize(pending, "unreleased change")}, name the version: --release VERSION or --release auto.`,
    );
  }
}

export async function runGenerate(range: string | undefined, given: Flags): Promise<void> {
  const loaded = await loadConfig(process.cwd(), given.config);
  const scope = await findScope(given, loaded);
  const flags = withConfig(given, loaded, scope);
  checkWrite(flags);
  const isDefault = flags.template === undefined && (flags.write !== undefined || formatOf(flags) === "markdown");
  // The renderer loads while git is at work.
  const [generated, renderer] = await withProgress((onProgress) =>
    Promise.all([
      generateFor(range, { ...flags, onProgress }, scope?.member),
      rendererFor(isDefault ? { ...flags, template: DEFAULT_TEMPLATE } : flags),
    ]),
  );
  await (typeof flags.write === "string"
    ? write(generated, flags.write, flags)
    : printReport(generated.report, flags, renderer));
}
