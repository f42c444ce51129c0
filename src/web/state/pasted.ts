import { go } from "./address.ts";
import { keep, recall } from "./storage.ts";

/** A changelog that never leaves the browser. It lasts as long as its tab. */
export interface Pasted {
  id: number;
  name: string;
  text: string;
}

let current = recall("pasted", "sessionStorage") as Pasted | null;

export const pasted = (): Pasted | null => current;

export function openPasted(name: string, text: string): void {
  current = { id: Date.now(), name, text };
  keep("pasted", current, "sessionStorage");
  go("/paste");
}
