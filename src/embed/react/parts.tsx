import { createElement, type ReactElement, type ReactNode, useContext } from "react";
import { ComponentsContext } from "./settings.ts";

interface Props {
  className?: string;
  children: ReactNode;
}

export function Heading({ level, ...props }: Props & { level: number }): ReactElement {
  return createElement(`h${Math.min(level, 6)}`, props);
}

/** A link, or only its text when there is no safe address. */
export function Link({ href, ...props }: Props & { href: string | null }): ReactElement {
  const Anchor = useContext(ComponentsContext).a ?? "a";
  return href ? <Anchor href={href} {...props} /> : <span {...props} />;
}

export function Message({ children }: { children: ReactNode }): ReactElement {
  return (
    <p className="changelens-message" role="status">
      {children}
    </p>
  );
}
