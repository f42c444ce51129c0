import { Fragment, type ReactElement, useMemo, useState } from "react";
import type { Findings } from "../../core/render/findings.ts";
import { NOISY_CATEGORIES } from "../../core/render/names.ts";
import type { Outline, Section } from "../../core/render/outline.ts";
import { inOrder } from "../../core/render/outline.ts";
import { element } from "../../core/render/tree/nodes.ts";
import { ChangeList } from "./change-list.tsx";
import { Note } from "./note.tsx";
import { Heading } from "./parts.tsx";
import { firstChanges, useShowMore } from "./show-more.tsx";

interface Props {
  view: Outline;
  level: number;
}

function CategorySection({
  section,
  view,
  level,
  startsOpen,
}: Props & { section: Section; startsOpen: boolean }): ReactElement {
  const [choice, setChoice] = useState<boolean>();
  const isOpen = choice ?? startsOpen;
  const { shown, more } = useShowMore(section.size, section.category === "breaking" ? 100 : 25, "changes");
  return (
    <section className={`changelens-section changelens-${section.category}`}>
      <Heading level={level} className="changelens-heading">
        <button type="button" aria-expanded={isOpen} onClick={() => setChoice(!isOpen)}>
          {section.title} <span className="changelens-count">{section.size}</span>
        </button>
      </Heading>
      {isOpen &&
        firstChanges(section.groups, shown).map(({ heading, changes }) => (
          <Fragment key={heading ?? ""}>
            {heading && (
              <Heading level={level + 1} className="changelens-subheading">
                {heading}
              </Heading>
            )}
            <ChangeList changes={changes} view={view} showsVersion />
          </Fragment>
        ))}
      {isOpen && more}
    </section>
  );
}

export function FindingsSection({
  findings: { title, tone, items },
  level,
}: {
  findings: Findings;
  level: number;
}): ReactElement {
  const { shown, more } = useShowMore(items.length, 25, "items");
  const tree = useMemo(
    () => [
      element(
        "ul",
        {},
        items.slice(0, shown).map((item) => element("li", {}, item)),
      ),
    ],
    [items, shown],
  );
  return (
    <section className={`changelens-section changelens-findings changelens-${tone}`}>
      <Heading level={level} className="changelens-heading">
        {title} <span className="changelens-count">{items.length}</span>
      </Heading>
      <Note tree={tree} />
      {more}
    </section>
  );
}

const isUsuallyOpen = ({ category }: Section, index: number): boolean => index === 0 || !NOISY_CATEGORIES.has(category);

interface ListProps extends Props {
  sections: readonly Section[];
  findings?: readonly Findings[];
  startsOpen?: ((section: Section, index: number) => boolean) | undefined;
}

export function ByCategory({ sections, findings = [], startsOpen = isUsuallyOpen, ...rest }: ListProps): ReactElement {
  return (
    <>
      {inOrder(sections, findings).map((part) =>
        "items" in part ? (
          <FindingsSection key={part.title} findings={part} level={rest.level} />
        ) : (
          <CategorySection
            key={part.title}
            section={part}
            startsOpen={startsOpen(part, sections.indexOf(part))}
            {...rest}
          />
        ),
      )}
    </>
  );
}
