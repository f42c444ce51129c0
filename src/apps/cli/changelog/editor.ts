import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ChangelensError } from "../../../core/model/errors.ts";
import { uninterrupted } from "../../../io/signals.ts";
import { readTextFile } from "../../../io/text-file.ts";
import { printMessage } from "../streams.ts";

const IS_WINDOWS = process.platform === "win32";

function editorCommand(): string {
  const command = process.env.VISUAL || process.env.EDITOR || (process.stdin.isTTY && (IS_WINDOWS ? "notepad" : "vi"));
  if (command) return command;
  throw new ChangelensError("bad-option", "There is no message, and no editor to write one in.", {
    hint: "Give the message as an argument, or set VISUAL or EDITOR.",
  });
}

/** As for git, the variable is a shell command, which may have arguments such as `--wait`. */
async function edit(command: string, path: string): Promise<void> {
  const editor = IS_WINDOWS
    ? spawn(`${command} "${path}"`, { shell: true, stdio: "inherit" })
    : spawn("/bin/sh", ["-c", `${command} "$@"`, "sh", path], { stdio: "inherit" });
  const [status, signal] = await once(editor, "exit");
  if (status === 0) return;
  throw new ChangelensError("command-failed", `The editor "${command}" ended with ${signal ?? `status ${status}`}.`, {
    hint: "Nothing was changed. Check VISUAL and EDITOR, or give the message as an argument.",
  });
}

/** Asks for a message in the user's editor. If `use` fails, the file is kept so that the words are not lost. */
export async function withEditedMessage(request: string, use: (message: string) => Promise<void>): Promise<void> {
  const command = editorCommand();
  // Only these very lines are taken out again: "#12 is fixed" is a message.
  const guide = [`# ${request}`, "# These two lines are left out, and an empty message cancels."];
  const folder = await mkdtemp(join(tmpdir(), "changelens-"));
  const path = join(folder, "MESSAGE.md");
  const discard = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const message = await uninterrupted(async () => {
    try {
      await writeFile(path, `\n\n${guide.join("\n")}\n`);
      await edit(command, path);
      const lines = (await readTextFile(path)).text.split("\n");
      const written = lines
        .filter((line) => !guide.includes(line.trim()))
        .join("\n")
        .trim();
      if (written) return written;
      throw new ChangelensError("nothing-to-do", "The message is empty, so nothing was changed.", {
        hint: "Save the file before you close it. An editor with a window may need an option such as --wait.",
      });
    } catch (error) {
      await discard();
      throw error;
    }
  });
  await use(message).catch((error: unknown) => {
    printMessage("hint", `Your message is kept in ${path}.`);
    throw error;
  });
  await discard();
}
