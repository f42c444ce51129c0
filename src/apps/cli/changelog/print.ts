import picocolors from "picocolors";
import { oneLine, stripControlCharacters } from "../../../core/render/printable.ts";
import { diffOf, type Edit } from "../../../io/text-file.ts";
import { hasColor } from "../streams.ts";

/** Says what was done. It goes to stderr, so that stdout holds only what a script would want. */
export function tell(message: string): void {
  process.stderr.write(`${oneLine(message)}\n`);
}

export function print(text: string): void {
  process.stdout.write(`${stripControlCharacters(text)}\n`);
}

export async function showEdits(edits: readonly Edit[], stream: NodeJS.WriteStream): Promise<void> {
  const { bold, cyan, green, red } = picocolors.createColors(hasColor(stream));
  const paints: Record<string, (line: string) => string> = { "+": green, "-": red, "@": cyan };
  for (const edit of edits) {
    const lines = stripControlCharacters(await diffOf(edit)).split("\n");
    stream.write(
      lines
        .map((line, index) => (index < 2 && line ? bold(line) : (paints[line.charAt(0)]?.(line) ?? line)))
        .join("\n"),
    );
  }
}
