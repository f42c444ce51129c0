import { oneLine } from "../../../core/render/printable.ts";
import { localGit, shallowWarnings } from "../../../history/read.ts";
import type { Completer } from "../../cli/completion/suggestions.ts";
import { printMessage } from "../../cli/streams.ts";
import { completeFlags } from "../support/completion.ts";
import { define } from "./command.ts";
import { loadOptions } from "./config.ts";
import { readLinks } from "./links.ts";
import { type Options, unknownKeys } from "./options.ts";
import { readReleases } from "./releases.ts";
import { loadPlugin } from "./scripts.ts";
import { loadTemplate } from "./template.ts";

/** This and all below it is the user's own, and stays. */
const MARKER = "<!-- auto-changelog-above -->";

async function save(changelog: string, { output, prepend }: Options): Promise<void> {
  const { editTextFile } = await import("../../../io/text-file.ts");
  let kept = "";
  await editTextFile(output, (text) => {
    const start = prepend ? 0 : text.indexOf(MARKER);
    kept = start < 0 ? "" : text.slice(start);
    return kept ? `${changelog}\n${kept}` : changelog;
  });
  const size = Math.round(Buffer.byteLength(changelog) / 1024) || 1;
  process.stderr.write(`${size} kB ${kept ? "prepended" : "written"} to ${oneLine(output)}\n`);
}

export async function run(args: string[]): Promise<void> {
  const flags = define().parse(args, { from: "user" }).opts();
  const git = localGit({ cwd: process.cwd() });
  const options = await loadOptions(flags, git);
  const template = await loadTemplate(options);
  const plugins = options.plugins.map(loadPlugin);
  for (const key of template.isBuiltIn ? unknownKeys(options) : []) {
    printMessage("warning", `"${key}" in the configuration is not an option, and has no effect.`);
  }
  for (const { message } of await shallowWarnings(git)) printMessage("warning", message);

  const links = await readLinks(git, options);
  const releases = await readReleases({ git, options, links, plugins, showsStats: template.showsStats });
  const changelog = template.fill(releases, links);
  if (options.stdout) process.stdout.write(changelog);
  else await save(changelog, options);
}

export const complete: Completer = completeFlags(define);
