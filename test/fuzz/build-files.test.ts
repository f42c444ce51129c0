import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { usesIn } from "../../src/ecosystems/actions/workflows.ts";
import { ecosystems } from "../../src/ecosystems/index.ts";
import { variantOf } from "../../src/ecosystems/maven/versions.ts";
import { notesOf } from "../../src/ecosystems/nuget/release-notes.ts";
import { parseXml, textAt } from "../../src/io/xml.ts";
import { readLockfile } from "../../src/upgrades/lockfiles.ts";
import { BUILD_FILES, inMemory } from "../support/build-files.ts";
import { check, textFrom } from "../support/seeded.ts";

const packages = fc.uniqueArray(
  fc.tuple(
    fc.stringMatching(/^p[a-z\d]{1,8}$/),
    fc.tuple(fc.nat(30), fc.nat(30), fc.nat(30)).map((numbers) => numbers.join(".")),
  ),
  { selector: ([name]) => name, minLength: 1, maxLength: 5 },
);
const DAMAGE = [
  ..."<>&\"'{}[]:,=#@*$\\/.\n\t\0",
  "${",
  "$(",
  "<!--",
  "]]>",
  "&a ",
  "*a",
  "__proto__",
  "null",
  "1e999",
  "💥",
];

describe.each(Object.entries(BUILD_FILES))("%s", (_, [id, prefix, write]) => {
  const read = (files) => readLockfile(ecosystems[id], inMemory(files));

  test("gives back what was written", () =>
    check(
      fc.asyncProperty(packages, async (all) => {
        const { dependencies, unlocked } = await read(write(all));
        expect(dependencies.map(({ name, version }) => [name.slice(prefix.length), version])).toEqual(all);
        expect([unlocked, dependencies.every(({ declared }) => declared)]).toEqual([[], true]);
      }),
      30,
    ));

  test("when damaged, is read or refused by name", () =>
    check(
      fc.asyncProperty(
        packages,
        fc.nat(),
        fc.nat(),
        fc.nat(12),
        textFrom(DAMAGE, 3),
        async (all, file, at, cut, added) => {
          const files = write(all);
          const [path, text] = Object.entries(files)[file % Object.keys(files).length];
          const start = at % text.length;
          const outcome = await read({
            ...files,
            [path]: text.slice(0, start) + added + text.slice(start + cut),
          }).catch((error) => error);
          if (outcome instanceof Error) {
            expect(outcome).toMatchObject({ code: "bad-lockfile", message: expect.stringContaining(path) });
            expect(outcome.cause).not.toBeInstanceOf(TypeError);
          } else
            for (const { name, version } of outcome.dependencies)
              expect([typeof name, typeof version]).toEqual(["string", "string"]);
        },
      ),
      150,
    ));
});

describe("XML", () => {
  test("gives back any text that was escaped", () =>
    check(
      fc.property(textFrom([..."<>&\"' a;#", "]]>", "&amp;", "<!--", "é", "💥"]), (text) => {
        const escaped = text.replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
        expect(textAt(parseXml(`<a><b>${escaped}</b></a>`), "b")).toBe(text.trim() || undefined);
      }),
    ));

  test("leaves entities that multiply as they are", () => {
    const entities = Array.from({ length: 30 }, (_, index) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`);
    expect(parseXml(`<!DOCTYPE a [<!ENTITY e0 "x">${entities.join("")}]><a>&e30;</a>`).text).toBe("&e30;");
  });
});

test.each([50, 200_000])("nesting %i levels deep is refused", async (depth) => {
  const refusal = { code: "bad-lockfile", message: expect.stringContaining("nested more than 40") };
  const pom = `<project>${"<a>".repeat(depth)}${"</a>".repeat(depth)}</project>`;
  await expect(readLockfile(ecosystems.maven, inMemory({ "pom.xml": pom }))).rejects.toMatchObject(refusal);
  const workflow = inMemory({ "action.yml": `runs: ${"[".repeat(depth)}${"]".repeat(depth)}` });
  await expect(readLockfile(ecosystems.actions, workflow)).rejects.toMatchObject(refusal);
});

test("inputs that many steps share through an alias are held once", () => {
  const [first, second] = usesIn(
    "runs:\n  steps:\n    - { uses: a/b@v1, with: &all { a: 1 } }\n    - { uses: a/c@v1, with: *all }",
  );
  expect([...second.inputs.keys()]).toEqual(["a"]);
  expect(second.inputs).toBe(first.inputs);
});

test("a nuspec's notes without versions lose no word", () =>
  check(
    fc.property(textFrom(["Fix", "word", "- ", "* ", " ", "    ", "\t", "\n", "\n\n", "<b>", "`"]), (text) => {
      expect(notesOf("1.0.0", text.trim()).match(/[a-z]+/gi)).toEqual(text.match(/[a-z]+/gi));
    }),
  ));

describe.each([
  ["maven", ["-", ".", "0", "1", "10", "a", "M", "rc", "CR", "SNAPSHOT", "Final", "ga", "sp", "jre"]],
  ["nuget", ["-", ".", "0", "1", "10", "alpha", "Beta", "beta", "rc"]],
])("the order of %s", (id, pieces) => {
  const { parse, compare } = ecosystems[id].versions;
  const suffix = fc.array(fc.constantFrom(...pieces.slice(2)), { maxLength: 3 });
  const version = fc
    .tuple(fc.constantFrom("1", "1.0", "1.0.0", "1.0.0.1", "1.1"), suffix, fc.constantFrom(...pieces.slice(0, 2)))
    .map(([numbers, parts, mark]) => parse(parts.length > 0 ? `${numbers}-${parts.join(mark)}` : numbers));

  test("is total", () =>
    check(
      fc.property(version, version, version, (a, b, c) => {
        expect(Math.sign(compare(a, b)) + Math.sign(compare(b, a))).toBe(0);
        if (compare(a, b) <= 0 && compare(b, c) <= 0) expect(compare(a, c)).toBeLessThanOrEqual(0);
      }),
      2000,
    ));

  test("takes any text for a version or for none", () =>
    check(
      fc.property(textFrom([...pieces, "+", "_", "x", " ", "v"], 12), (text) => {
        const found = parse(text);
        if (found) expect(compare(found, parse(found.text))).toBe(0);
        expect(text.startsWith(variantOf(text).base)).toBe(true);
      }),
    ));
});
