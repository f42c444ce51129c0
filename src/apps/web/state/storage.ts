/** The browser's storage can be full or forbidden, and the page works on without it. */
export function recall(key: string, area: "localStorage" | "sessionStorage" = "localStorage"): unknown {
  try {
    return JSON.parse(window[area].getItem(`changelens:${key}`) ?? "null");
  } catch {
    return null;
  }
}

export function keep(key: string, value: unknown, area: "localStorage" | "sessionStorage" = "localStorage"): void {
  try {
    // First, so that an older value does not outlive one that is too large.
    window[area].removeItem(`changelens:${key}`);
    window[area].setItem(`changelens:${key}`, JSON.stringify(value));
  } catch {}
}
