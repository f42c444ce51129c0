import stringWidth from "string-width";
import type { Change, Report } from "../../model/report.ts";
import { outline, remarkOn } from "../outline.ts";
import { oneLine } from "../printable.ts";
import { joinLines, Screen, type TerminalOptions } from "../terminal.ts";
import { hang, hyperlink, plain, toLines } from "../to-terminal.ts";
import { safeUrl } from "../tree/index.ts";
import { wrap } from "../wrap.ts";
import { type Group, labelsOf, type ReleaseSection, releaseSections } from "./sections.ts";

export function changelogTerminal(report: Report, options: TerminalOptions = {}): string {
  const screen = new Screen(outline(report), options);
  const { view, pen, width } = screen;
  const { bold, dim, yellow } = pen.colors;

  function item(change: Change, group: Group): string[] {
    const { kind, scope } = labelsOf(change, group, report.groupBy);
    const remark = remarkOn(change, options);
    const lines = toLines(view.treeOf(change), pen, width - 4, (opening) => [
      ...(kind ? [{ text: `${kind}: `, style: screen.colorOf(change.category) }] : []),
      ...(scope ? [{ text: `${scope} · `, style: dim }] : []),
      ...opening,
      ...(remark ? [{ text: ` (${remark})`, style: change.breaking?.kind === "implied" ? yellow : dim }] : []),
    ]);
    return [...hang(`  ${dim("-")} `, 4, lines), ...(lines.includes("") ? [""] : [])];
  }

  function heading({ title, url, category }: Group): string[] {
    const color = category ? screen.colorOf(category) : plain;
    return title
      ? wrap([{ text: title, style: (text) => hyperlink(bold(color(text)), safeUrl(url), pen) }], width)
      : [];
  }

  function chapter({ release, title, groups }: ReleaseSection): string[] {
    const date = release.date ? ` ${oneLine(release.date)}` : "";
    const rule = "─".repeat(Math.max(0, width - stringWidth(`${title}${date} `)));
    const body = groups.flatMap((group) => [
      "",
      ...heading(group),
      ...group.changes.flatMap((change) => item(change, group)),
    ]);
    return ["", hyperlink(bold(title), safeUrl(release.url), pen) + dim(`${date} ${rule}`), ...body];
  }

  return joinLines([...screen.header(report), ...releaseSections(report).flatMap(chapter)]);
}
