const DELIMITER = /^ *\|?(?: *:?-+:? *\|)+(?: *:?-+:? *)?$/;
const DESCRIPTION = /^\W*(?:description|changes?|summary|message|subject|title)\W*$/i;
const KIND = /^\W*(?:type|kind|category)\W*$/i;
const REFERENCE = /^\W*(?:commits?|hash|sha|prs?|pull requests?|issues?|tickets?)\W*$/i;

const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());

/** Rewrites each table that has a row for each change as a list, in place: "- fix: description (commit)". */
export function listTableRows(lines: string[], fenced: Uint8Array): void {
  for (let index = 1; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (fenced[index] || !line.includes("|") || line.length > 2000 || !DELIMITER.test(line)) continue;
    const header = cellsOf(lines[index - 1] ?? "");
    const [description = -1, kind = -1] = [DESCRIPTION, KIND].map((name) =>
      header.findIndex((cell) => name.test(cell)),
    );
    // A table of options also has a type and a description, but its first column is a name.
    if (description < 0 || !(header.some((cell) => REFERENCE.test(cell)) || kind === 0)) continue;
    lines.fill("", index - 1, index + 1);
    while (lines[index + 1]?.includes("|")) {
      const cells = cellsOf(lines[++index] ?? "");
      const others = cells.filter((cell, column) => cell && column !== description && column !== kind).join(", ");
      lines[index] = `- ${cells[kind] ? `${cells[kind]}: ` : ""}${cells[description] ?? ""}${others && ` (${others})`}`;
    }
  }
}
