import { useSyncExternalStore } from "react";
import { type Change, MERGED_NOTE, releaseKey } from "../../../core/model/report.ts";
import { keep, recall } from "./storage.ts";

const bySource = new Map<string, ReadonlySet<string>>();
const listeners = new Set<() => void>();

function announce(): void {
  for (const listener of listeners) listener();
}

// Another tab has ticked something off.
addEventListener("storage", () => {
  bySource.clear();
  announce();
});

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function handledIn(source: string): ReadonlySet<string> {
  const known = bySource.get(source);
  if (known) return known;
  const stored = recall(`handled:${source}`);
  const ids = new Set<string>(Array.isArray(stored) ? stored : []);
  bySource.set(source, ids);
  return ids;
}

/** The version and an FNV-1a hash of the text: the same in any range. Browsers have these stored, so it must not change. */
export function idOf(change: Change): string {
  // A note keeps its tick when a step of a guide takes it in.
  const text = change.text.split(MERGED_NOTE).at(-1) ?? "";
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return `${releaseKey(change)} ${(hash >>> 0).toString(36)}`;
}

export const useHandled = (source: string): ReadonlySet<string> =>
  useSyncExternalStore(subscribe, () => handledIn(source));

export function toggleHandled(source: string, id: string): void {
  const ids = new Set(handledIn(source));
  if (!ids.delete(id)) ids.add(id);
  bySource.set(source, ids);
  keep(`handled:${source}`, [...ids]);
  announce();
}
