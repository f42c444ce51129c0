import type { ElementContent } from "hast";
import { memo, type NamedExoticComponent, type ReactElement, useContext, useMemo } from "react";
import { type Change, releaseKey } from "../../core/model/report.ts";
import { reasonFor } from "../../core/render/names.ts";
import { type Outline, scopeOf } from "../../core/render/outline.ts";
import { safeUrl } from "../../core/render/tree/index.ts";
import { asBlocks, element, isTag, text } from "../../core/render/tree/nodes.ts";
import { wellNested } from "./nesting.ts";
import { Note } from "./note.tsx";
import { Link } from "./parts.tsx";
import { ComponentsContext } from "./settings.ts";

const LEVEL = /^\[(major|minor|patch)\]:? */i;

const span = (className: string, value: string): ElementContent[] => [
  element("span", { className: [className] }, [text(value)]),
  text(" "),
];

function treeOf(change: Change, view: Outline, isAsWritten: boolean): ElementContent[] {
  const [marker = "", level] = LEVEL.exec(change.text) ?? [];
  // "[patch](address)" is a link.
  const badge = change.text[marker.length] === "(" && !marker.endsWith(" ") ? undefined : level?.toLowerCase();
  const blocks = asBlocks(view.treeOf(badge ? { ...change, text: change.text.slice(marker.length) } : change));
  const opening = isTag(blocks[0], "p") ? (blocks.shift()?.children ?? []) : [];
  const [scope, { breaking }] = [
    isAsWritten ? change.scope !== change.heading && change.scope : scopeOf(change),
    change,
  ];
  const first = element("p", {}, [
    ...(badge ? span(`changelens-badge changelens-${badge}`, badge) : []),
    ...(isAsWritten && !badge && breaking?.kind === "marked" && !breaking.rule.endsWith("-heading")
      ? span("changelens-badge changelens-breaking", "breaking")
      : []),
    ...(scope ? span("changelens-scope", `${scope} ·`) : []),
    ...opening,
    ...(breaking?.kind === "implied"
      ? [text(" "), ...span("changelens-reason", `Implied: ${reasonFor(breaking.rule)}`)]
      : []),
    ...(change.possiblyBreaking
      ? [text(" "), ...span("changelens-reason changelens-deprecations", "Worth a look")]
      : []),
  ]);
  return wellNested([first, ...blocks]);
}

export interface ChangeItemProps {
  change: Change;
  view: Outline;
  /** False under a heading that names the release. */
  showsVersion: boolean;
  /** True under the author's headings, which may not say that a change is breaking. */
  isAsWritten?: boolean | undefined;
}

function Item({ change, view, showsVersion, isAsWritten = false }: ChangeItemProps): ReactElement {
  const { ChangeAction } = useContext(ComponentsContext);
  const tree = useMemo(() => treeOf(change, view, isAsWritten), [change, view, isAsWritten]);
  return (
    <li className={`changelens-change${change.breaking?.kind === "implied" ? " changelens-implied" : ""}`}>
      {showsVersion && (
        <span className="changelens-gutter">
          <Link className="changelens-version" href={safeUrl(view.releaseOf(change)?.url)}>
            {releaseKey(change)}
          </Link>
        </span>
      )}
      <Note tree={tree} />
      {ChangeAction && <ChangeAction change={change} />}
    </li>
  );
}

export const ChangeItem: NamedExoticComponent<ChangeItemProps> = /* @__PURE__ */ memo(Item);
