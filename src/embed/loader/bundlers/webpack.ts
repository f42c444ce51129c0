import { plugin } from "./plugin.ts";

/** Parses imported changelogs at build time. */
export default function changelens(): { apply(compiler: object): void } {
  return plugin.webpack();
}
