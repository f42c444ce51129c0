import { oneLine } from "../../core/render/printable.ts";

/** Quick work shows nothing. */
const QUIET_FOR = 400;
const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const ERASE = "\r\x1b[2K";

/** Runs a task, and shows on stderr what it is doing once it proves slow: in place on a terminal, else now and then. */
export async function withProgress<Result>(
  task: (progress: (message: string) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const isLive = stderr.isTTY && process.env.TERM !== "dumb";
  let [message, shown, frame] = ["", "", 0];
  const draw = (): void => {
    if (!message || (isLive ? ++frame * 80 < QUIET_FOR : message === shown)) return;
    stderr.write(
      isLive
        ? `${ERASE}${FRAMES[frame % FRAMES.length]} ${message.slice(0, (stderr.columns || 80) - 3)}`
        : `${message}\n`,
    );
    shown = message;
  };
  const timer = setInterval(draw, isLive ? 80 : 2000).unref();
  try {
    return await task((update) => {
      message = oneLine(update);
    });
  } finally {
    clearInterval(timer);
    if (isLive && shown) stderr.write(ERASE);
  }
}
