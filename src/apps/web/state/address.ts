import { useEffect, useMemo, useSyncExternalStore } from "react";

type Query = Record<string, string | undefined>;

function subscribe(onChange: () => void): () => void {
  addEventListener("popstate", onChange);
  return () => removeEventListener("popstate", onChange);
}

/** The page's address, which holds the whole view. */
export function useAddress(): URL {
  const href = useSyncExternalStore(subscribe, () => location.href);
  return useMemo(() => new URL(href), [href]);
}

/** Without empty values, and with no more escaped than must be, so that a shared link can be read. */
export function addressOf(path: string, query: Query): string {
  const filled = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  const written = String(new URLSearchParams(filled)).replace(/%(?:2F|40|3A|2C)/g, decodeURIComponent);
  return written ? `${path}?${written}` : path;
}

export function go(address: string, how: "push" | "replace" = "push"): void {
  const isNewPage = new URL(address, location.href).pathname !== location.pathname;
  history[how === "push" ? "pushState" : "replaceState"](null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
  if (isNewPage) scrollTo(0, 0);
}

/** Changes some of the query, and keeps the rest. */
export function amend(changes: Query, how?: "replace"): void {
  go(addressOf(location.pathname, { ...Object.fromEntries(new URLSearchParams(location.search)), ...changes }), how);
}

export function useTitle(subject: string): void {
  useEffect(() => {
    document.title = subject ? `${subject} · changelens` : "changelens";
  }, [subject]);
}
