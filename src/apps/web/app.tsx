import { lazy, type ReactElement, Suspense, useEffect, useRef } from "react";
import { ComparePage } from "./pages/compare.tsx";
import { StartPage } from "./pages/start.tsx";
import { Header } from "./parts/header.tsx";
import { PageLink } from "./parts/page-link.tsx";
import { State } from "./parts/state.tsx";
import { useAddress } from "./state/address.ts";

const UpgradesPage = lazy(() => import("./pages/upgrades.tsx"));

function Page({ address: { pathname, searchParams } }: { address: URL }): ReactElement {
  const hasSource = Boolean(searchParams.get("source")?.trim() || searchParams.get("repo")?.trim());
  if (pathname === "/paste" || (pathname === "/compare" && hasSource)) return <ComparePage />;
  if (pathname === "/upgrades") return <UpgradesPage />;
  if (pathname === "/" || pathname === "/compare") return <StartPage />;
  return (
    <State icon="question" title="There is no such page">
      <PageLink className="button" to="/">
        Start a comparison
      </PageLink>
    </State>
  );
}

export function App(): ReactElement {
  const address = useAddress();
  const [main, shown] = [useRef<HTMLElement>(null), useRef(address.pathname)];
  // What had the focus is gone with the old page.
  useEffect(() => {
    if (shown.current !== address.pathname) main.current?.focus({ preventScroll: true });
    shown.current = address.pathname;
  });
  return (
    <>
      <Header />
      <main ref={main} tabIndex={-1}>
        {address.hash === "#sign-in-failed" && (
          <p className="banner" role="alert">
            Signing in with GitHub did not work, so you are not signed in.
          </p>
        )}
        <Suspense>
          <Page address={address} />
        </Suspense>
      </main>
    </>
  );
}
