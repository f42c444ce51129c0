import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { compare, render } from "../../../src/index.ts";
import { scratch } from "../../support/scratch.ts";

const FIXTURES = fileURLToPath(new URL("../../fixtures/changelogs", import.meta.url));
const utf16 = (text) => Buffer.from(text, "utf16le");

const WAYS_TO_SAVE = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "non-breaking spaces": (text) => text.replace(/(?<=\S) (?=\S)/g, "\u00a0"),
  "a terminal's colour codes": (text) => text.replace(/^.+$/gm, "\x1b[32m$&\x1b[0m"),
  "no closing line end": (text) => text.trimEnd(),
};

// Each folder holds a changelog and the report that it gives.
describe.each(readdirSync(FIXTURES))("%s", (name) => {
  const cwd = join(FIXTURES, name);
  const file = readdirSync(cwd).find((entry) => entry !== "expected.md");

  test("gives its report", async () => {
    const report = await compare(file, "..", { cwd });
    expect(render(report, "markdown", { explain: true })).toBe(readFileSync(join(cwd, "expected.md"), "utf8"));
  });

  test.each(Object.entries(WAYS_TO_SAVE))("gives the same with %s", async (_, save) => {
    const saved = scratch({ [file]: save(readFileSync(join(cwd, file), "utf8")) });
    expect(await compare(file, "..", { cwd: saved })).toEqual(await compare(file, "..", { cwd }));
  });
});

describe("a legacy code page", () => {
  const read = (bytes, options) => {
    const cwd = scratch({ "NEWS.md": Buffer.concat([Buffer.from("## 1.0.0\n- "), Buffer.from(bytes)]) });
    return compare("NEWS.md", "..", { cwd, ...options });
  };

  test("is taken for Windows-1252 in Western text", async () => {
    const report = await read([0x93, 0x43, 0x61, 0x66, 0xe9, 0x94, 0x20, 0x80]);
    expect([report.changes[0].text, report.warnings]).toEqual(["“Café” €", []]);
  });

  test("is guessed in other scripts, with a warning", async () => {
    const words = "Исправлена ошибка при чтении файла и добавлена новая настройка для пользователей";
    const report = await read([...words].map((letter) => letter.charCodeAt(0) - (letter === " " ? 0 : 0x350)));
    expect([report.changes[0].text, report.warnings[0].code]).toEqual([words, "encoding-guessed"]);
  });

  test("can be named", async () => {
    expect((await read([0xa3, 0xf3, 0x64, 0x9f], { encoding: "windows-1250" })).changes[0].text).toBe("Łódź");
  });
});
