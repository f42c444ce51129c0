import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diffOf, editTextFile } from "../../src/io/text-file.ts";
import { scratch } from "../support/scratch.ts";
import { check } from "../support/seeded.ts";

const latin = (text) => Buffer.from(text, "latin1");
const fileWith = (content) => join(scratch({ "notes.md": content }), "notes.md");
const insert = (line) => (text) => text.replace("\n", `\n${line}\n`);

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16BE with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Windows-1252", latin],
])("keeps %s", async (_, save) => {
  const path = fileWith(save("# Café\nlast"));
  await editTextFile(path, insert("naïve"));
  expect(readFileSync(path)).toEqual(save("# Café\nnaïve\nlast"));
});

test("writes a named code page of two bytes", async () => {
  const path = fileWith(latin("\x93\xfa\x96\x7b\n"));
  await editTextFile(path, insert("語"), { encoding: "shift_jis" });
  expect(readFileSync(path)).toEqual(latin("\x93\xfa\x96\x7b\n\x8c\xea\n"));
});

test("refuses a character that the encoding lacks, or may lack", async () => {
  const western = fileWith(latin("# Café\n"));
  await expect(editTextFile(western, insert("語"))).rejects.toThrow('windows-1252, which has no "語"');
  expect(readFileSync(western)).toEqual(latin("# Café\n"));
  const guessed = fileWith(latin("\xc8\xf1\xef\xf0\xe0\xe2\xeb\xe5\xed\xe0 \xee\xf8\xe8\xe1\xea\xe0\n".repeat(9)));
  await expect(editTextFile(guessed, insert("ж"))).rejects.toMatchObject({ hint: expect.stringMatching(/--encoding/) });
});

test("lines that stay keep their bytes, however mixed", async () => {
  const line = fc.tuple(fc.constantFrom("a", "caf\xe9", "caf\xc3\xa9", "b c"), fc.constantFrom("\n", "\r\n", "\r"));
  const path = fileWith("");
  const property = fc.asyncProperty(fc.array(line, { minLength: 1 }), async (lines) => {
    const saved = lines.flat().join("");
    writeFileSync(path, latin(saved));
    await editTextFile(path, insert("NEW"));
    expect(readFileSync(path, "latin1").replace(/NEW(?:\r\n?|\n)/, "")).toBe(saved);
  });
  await check(property, 60);
});

test.skipIf(process.platform === "win32")("keeps the mode, and follows a link even to a missing file", async () => {
  const folder = scratch({ "real.md": "a\n" });
  chmodSync(join(folder, "real.md"), 0o666);
  symlinkSync("real.md", join(folder, "link.md"));
  symlinkSync("new.md", join(folder, "dangling.md"));
  await editTextFile(join(folder, "link.md"), insert("b"));
  await editTextFile(join(folder, "dangling.md"), () => "c\n");
  expect(lstatSync(join(folder, "link.md")).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, "real.md")).mode & 0o777).toBe(0o666);
  expect(["real.md", "new.md"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["a\nb\n", "c\n"]);
  expect(readdirSync(folder)).toHaveLength(4);
});

test("edits at the same time lose nothing", async () => {
  const path = fileWith("");
  await Promise.all([..."abcdefgh"].map((letter) => editTextFile(path, (text) => text + letter)));
  expect([...readFileSync(path, "utf8")].sort().join("")).toBe("abcdefgh");
});

test("keeps what another program saves in the meantime", async () => {
  const path = fileWith("a\n");
  const change = () => {
    writeFileSync(path, "theirs\n");
    return "ours\n";
  };
  await expect(editTextFile(path, change)).rejects.toMatchObject({ code: "unsafe-edit" });
  expect(readFileSync(path, "utf8")).toBe("theirs\n");
});

test("a dry run gives the difference and writes nothing", async () => {
  const path = fileWith("a\n");
  const edit = await editTextFile(path, insert("b"), { name: "notes.md", dryRun: true });
  expect(await diffOf(edit)).toBe("--- notes.md\n+++ notes.md\n@@ -1,1 +1,2 @@\n a\n+b\n");
  expect(readFileSync(path, "utf8")).toBe("a\n");
});

test("names a folder that is missing", async () => {
  await expect(editTextFile(join(scratch(), "no", "a.md"), () => "a")).rejects.toThrow("its folder does not exist");
});

test("the next edit removes the temporary file of a killed write, and no other", async () => {
  const left = `a.md.${crypto.randomUUID()}.tmp`;
  const others = ["a.md", "a.md.mine.tmp", `b${left}`];
  const folder = scratch(Object.fromEntries([left, ...others].map((name) => [name, "x"])));
  await editTextFile(join(folder, "a.md"), (text) => text);
  expect(readdirSync(folder).sort()).toEqual(others);
});
