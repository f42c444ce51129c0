import { Fragment, type ReactElement, useState } from "react";
import { NOISY_CATEGORIES } from "../../core/render/names.ts";
import type { Outline, Section } from "../../core/render/outline.ts";
import { ChangeList } from "./change-list.tsx";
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

const isUsuallyOpen = ({ category }: Section, index: number): boolean => index === 0 || !NOISY_CATEGORIES.has(category);

interface ListProps extends Props {
  sections: readonly Section[];
  startsOpen?: ((section: Section, index: number) => boolean) | undefined;
}

export function ByCategory({ sections, startsOpen = isUsuallyOpen, ...rest }: ListProps): ReactElement {
  return (
    <>
      {sections.map((section, index) => (
        <CategorySection key={section.title} section={section} startsOpen={startsOpen(section, index)} {...rest} />
      ))}
    </>
  );
}
