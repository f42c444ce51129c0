import { writeText } from "tinyclip";
import { ChangelensError } from "../core/model/errors.ts";

export async function copy(text: string): Promise<void> {
  try {
    await writeText(text);
  } catch (cause) {
    throw new ChangelensError("command-failed", "The output could not be put on the clipboard.", {
      hint: "On Linux this needs a desktop, and wl-copy, xsel or xclip.",
      cause,
    });
  }
}
