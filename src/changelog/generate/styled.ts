import { MAINTENANCE } from "../../core/classify/category-headings.ts";
import type { Change, Report } from "../../core/model/report.ts";
import type { Mark } from "../../core/notes/outline.ts";
import { type Group, labelsOf, type ReleaseSection, releaseSections } from "../../core/render/by-release/sections.ts";
import { changeMarkdown } from "../../core/render/templates/entry.ts";
import { releaseMarkdown } from "../../core/render/templates/markdown.ts";
import { safeUrl } from "../../core/render/tree/index.ts";
import { compareVersions, parseVersion } from "../../core/versions/version.ts";
import { expectedLinks } from "../document/addresses.ts";
import { byVersion, type Document } from "../document/document.ts";
import { entryTypes } from "../document/entry-types.ts";
import { typeOfHeading } from "../document/headings.ts";
import { hasBlankLineAfterTitle, headingLike, Style } from "../document/style.ts";
import { releaseTitle } from "../document/title.ts";
import type { Addition } from "./insert.ts";

/** Tells the changes that users would not notice, of a kind for which the file's latest releases have no section. */
export function unwantedIn(document: Document): (change: Change) => boolean {
  if (document.releases.length === 0) return () => false;
  const style = new Style(document, 2);
  const [keepsMaintenance, keepsDocs] = [MAINTENANCE, "Documentation"].map(
    (title) => !style.isFlat && style.twinOf(title),
  );
  return ({ heading, category }) =>
    heading === MAINTENANCE ? !keepsMaintenance : category === "documentation" && !keepsDocs;
}

/** As Keep a Changelog orders them, after the breaking changes. */
function rankOf({ title, category }: Group): number {
  const type = typeOfHeading(title ?? "");
  return type ? entryTypes.indexOf(type) : category === "breaking" ? -1 : entryTypes.length;
}

function bodyOf({ groups }: ReleaseSection, report: Report, style: Style): string[] {
  const textsOf = (group: Group): string[] =>
    group.changes.map((change) => {
      const { scope } = labelsOf(change, group, report.groupBy);
      return changeMarkdown(change, report, {
        labels: { kind: style.isFlat && change.breaking ? "Breaking" : "", scope },
      });
    });
  if (style.isFlat) return style.items(groups.flatMap(textsOf));
  const gap = style.hasGapBetweenSections() ? [""] : [];
  return (style.putsChangedFirst ? groups.toSorted((a, b) => rankOf(a) - rankOf(b)) : groups)
    .flatMap((group) => [...gap, ...style.heading(group.title ?? ""), ...style.items(textsOf(group))])
    .slice(gap.length);
}

/** The releases of a report with the titles, the sections and the bullets of a changelog that has releases already. */
export function inStyleOf(document: Document, model: Mark, report: Report): Addition[] {
  const style = new Style(document, model.level);
  const gap = hasBlankLineAfterTitle(document) ? [""] : [];
  const [sections, newest] = [releaseSections(report), byVersion(document)[0]?.title.version];
  return sections.map((section) => {
    const { version, date } = section.release;
    const parsed = parseVersion(version);
    const isNext = section === sections[0] && parsed && newest && compareVersions(parsed, newest) > 0;
    const expected = isNext ? expectedLinks(document, document.unreleased[0], version).release : undefined;
    const url = safeUrl(section.release.url) ?? expected;
    const { lines, label } =
      parsed && date
        ? releaseTitle(document, model, { version, date, url })
        : { lines: headingLike(document, model, plainTitle(section, report)), label: undefined };
    const body = bodyOf(section, report, style);
    const text = [...lines, ...(body.length > 0 ? gap : []), ...body].join("\n");
    return { version, text, link: parsed && label && url ? { version: parsed, label, url } : undefined };
  });
}

/** For Unreleased, and for a tag that is not a version. */
const plainTitle = (section: ReleaseSection, report: Report): string =>
  releaseMarkdown({ ...section, groups: [] }, report, "keepachangelog").replace(/^#+ /, "");
