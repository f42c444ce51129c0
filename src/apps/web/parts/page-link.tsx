import type { ComponentProps, MouseEvent, ReactElement } from "react";
import { go } from "../state/address.ts";

/** A link to another page of the app, followed without a reload. */
export function PageLink({ to, ...props }: ComponentProps<"a"> & { to: string }): ReactElement {
  const follow = (event: MouseEvent): void => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
  };
  return <a href={to} onClick={follow} {...props} />;
}
