import type { ElementContent } from "hast";
import type { Change } from "../../core/model/report.ts";
import { brief, code, type Findings, startOf } from "../../core/render/findings.ts";
import type { Outline } from "../../core/render/outline.ts";
import { oneLine } from "../../core/render/printable.ts";
import { asBlocks, element, isTag, text } from "../../core/render/tree/nodes.ts";
import type { Impact, Upgrade } from "../review.ts";

/** The lines of the project's code that an upgrade breaks or deprecates, each with the note that explains it. */
export function lineFindings(
  { impacts, deprecatedUses, report, problem }: Upgrade,
  view: Pick<Outline, "treeOf"> | null,
): Findings[] {
  const advised = new Set<Change>();
  /** Under its title, a change usually says what to do. That is shown once, at the first line. */
  const noteOn = (change: Change, tree: ElementContent[]): ElementContent[] => {
    const advice = advised.has(change) ? undefined : asBlocks(tree)[1];
    advised.add(change);
    return [...brief(change, tree), ...(isTag(advice, "p") ? [element("br"), ...startOf(advice).kept] : [])];
  };
  const itemOf = ({ file, line, message, source, change: index }: Impact): ElementContent[] => {
    const change = report?.changes[index ?? -1];
    // Where there are no notes at all, that is said once, above the lines.
    const unexplained = report && !problem ? [element("em", {}, [text("Not mentioned in the release notes.")])] : [];
    const note = change && view ? noteOn(change, view.treeOf(change)) : unexplained;
    const place = element("strong", {}, [code(`${file}:${line}`)]);
    return [
      place,
      text(` ${oneLine(message)}`),
      element("br"),
      code(source),
      ...(note.length > 0 ? [element("br"), ...note] : []),
    ];
  };
  const lists: Findings[] = [
    { title: "Broken in your code", tone: "breaking", items: impacts.map(itemOf) },
    {
      title: "Newly deprecated in your code",
      tone: "deprecations",
      items: deprecatedUses.map(itemOf),
      followsBreaking: true,
    },
  ];
  return lists.filter(({ items }) => items.length > 0);
}
