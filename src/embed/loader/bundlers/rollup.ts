import { plugin } from "./plugin.ts";

/** Parses imported changelogs at build time. */
export default function changelens(): { name: string } {
  return plugin.rollup();
}
