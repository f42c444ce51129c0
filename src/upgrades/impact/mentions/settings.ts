import type { Use } from "./uses.ts";

const SETTING = /(["'])([\w@/.$-]{1,100})\1(\s?[:=])?|^[\s-]{0,80}([\w@/.$-]{1,100})\s?[:=]/g;

/** The keys and quoted values of a file in JSON, YAML, TOML or INI. `isInside` chooses among its lines. */
function settingsIn(text: string, origin: string, isInside: (line: string) => boolean): Use[] {
  return text.split("\n").flatMap((line, index) => {
    if (!isInside(line) || /^\s*(?:#|;|\/\/|\/?\*)/.test(line)) return [];
    return [...line.matchAll(SETTING)].map(([, , quoted, colon, bare]): Use => {
      return { name: quoted ?? bare ?? "", line: index + 1, role: quoted && !colon ? "string" : "key", origin };
    });
  });
}

export const wholeSettings = (text: string, origin: string): Use[] => settingsIn(text, origin, () => true);

/** A tool's own part of a file that many share: `[tool.NAME]` in pyproject.toml, or `"NAME": {` in package.json. */
export function sharedSettings(text: string, stems: readonly string[], origin: string): Use[] {
  const isJson = text.trimStart().startsWith("{");
  let [isInside, closing] = [false, ""];
  return settingsIn(text, origin, (line) => {
    if (!isJson) {
      const section = /^\[+(?:tool[.:])?([\w-]+)/.exec(line)?.[1];
      if (section) isInside = stems.includes(section);
      return isInside && !section;
    }
    if (isInside) {
      isInside = !line.startsWith(closing);
      return isInside;
    }
    const [, indent, key = ""] = /^(\s{1,4})"([\w-]+?)(?:Config)?": \{$/.exec(line) ?? [];
    [isInside, closing] = [stems.includes(key), `${indent}}`];
    return false;
  });
}
