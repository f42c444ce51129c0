import picocolors from "picocolors";
import { oneLine } from "../../core/render/printable.ts";
import { systemCode } from "../../io/files.ts";

export function hasColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? stream.isTTY === true && TERM !== "dumb" : !/^(?:0|false)$/.test(FORCE_COLOR);
}

const LABEL_COLORS = { error: "red", warning: "yellow", hint: "cyan" } as const;

/** One line on stderr. Messages quote other people's text, which must not steer the terminal. */
export function printMessage(label: keyof typeof LABEL_COLORS, message: string): void {
  const paint = picocolors.createColors(hasColor(process.stderr))[LABEL_COLORS[label]];
  process.stderr.write(`${paint(`${label}:`)} ${oneLine(message)}\n`);
}

/** A reader that has seen enough, as `head` has, is no error. */
export function quietOnClosedPipe(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (systemCode(error) === "EPIPE") return;
    printMessage("error", `The output could not be written: ${systemCode(error) ?? error.message}.`);
    process.exit(1);
  });
}
