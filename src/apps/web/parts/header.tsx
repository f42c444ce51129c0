import { type ReactElement, useLayoutEffect, useState } from "react";
import logo from "../logo.svg";
import { keep, recall } from "../state/storage.ts";
import { Account } from "./account.tsx";
import { Icon } from "./icon.tsx";
import { PageLink } from "./page-link.tsx";

const systemTheme = (): string => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

function ThemeSwitch(): ReactElement {
  const [choice, setChoice] = useState(() => String(recall("theme") ?? ""));
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = choice;
  }, [choice]);
  const other = (choice || systemTheme()) === "dark" ? "light" : "dark";
  const change = (): void => {
    // Choosing the system's theme goes back to following the system.
    const next = other === systemTheme() ? "" : other;
    keep("theme", next);
    setChoice(next);
  };
  return (
    <button type="button" className="button quiet" aria-label={`Switch to the ${other} theme`} onClick={change}>
      <Icon name={other === "dark" ? "moon" : "sun"} />
    </button>
  );
}

export function Header(): ReactElement {
  return (
    <header className="top">
      <PageLink to="/" className="brand">
        <img src={logo} alt="" width={26} height={26} />
        changelens
      </PageLink>
      <Account />
      <ThemeSwitch />
    </header>
  );
}
