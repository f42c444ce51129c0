import type { Warning } from "../../../core/model/report.ts";
import { go } from "./address.ts";
import { keep, recall } from "./storage.ts";

/** A changelog that never leaves the browser. It lasts as long as its tab. */
export interface Pasted {
  id: number;
  name: string;
  text: string;
  /** From decoding a dropped file. */
  warnings?: Warning[];
}

let current = recall("pasted", "sessionStorage") as Pasted | null;

export const pasted = (): Pasted | null => current;

export function openPasted(name: string, content: Pick<Pasted, "text" | "warnings">): void {
  current = { id: Date.now(), name, ...content };
  keep("pasted", current, "sessionStorage");
  go("/paste");
}
