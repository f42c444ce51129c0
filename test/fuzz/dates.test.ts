import { UTCDate } from "@date-fns/utc";
import { format } from "date-fns/format";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findDate } from "../../src/core/notes/dates.ts";
import { parseChangelog } from "../../src/core/report/parse.ts";
import { check, textFrom } from "../support/seeded.ts";

const SPELLINGS = [
  "yyyy-MM-dd",
  "yyyy/M/d",
  "yyyy.MM.dd",
  "yyyyMMdd",
  "yyyy年M月d日",
  "yyyy-MM-dd'T'HH:mm:ssXXX",
  "MMMM do, yyyy",
  "MMM d yyyy",
  "MMM. d, yyyy",
  "dd-MMM-yyyy",
  "d MMMM yyyy",
  "do 'of' MMMM, yyyy",
  "EEE, dd MMM yyyy HH:mm:ss xx",
  "EEE MMM d HH:mm:ss 'UTC' yyyy",
  "EEEE, MMMM d, yyyy",
];
const TITLES = [
  "## [V] - D",
  "## V (D)",
  "## vV / D",
  "## D: Version V",
  "## D - V",
  "## Lantern V, D",
  "## V\n\n_D_",
  "## V\n\nReleased on D",
];
const day = fc.date({ min: new Date("1990-01-01"), max: new Date("2039-12-31"), noInvalidDate: true });
const version = fc.array(fc.nat(31), { minLength: 2, maxLength: 3 }).map((numbers) => numbers.join("."));

test("every day is read in every spelling, beside any version", () =>
  check(
    fc.property(
      day,
      fc.constantFrom(...SPELLINGS),
      fc.constantFrom(...TITLES),
      version,
      (date, spelling, title, text) => {
        const written = title.replace(/\bD\b|D(?=_)/, format(new UTCDate(date), spelling)).replace(/V(?!e)/, text);
        expect(parseChangelog(`${written}\n\n- Trim the wick\n`).releases, written).toMatchObject([
          { version: text, date: date.toISOString().slice(0, 10) },
        ]);
      },
    ),
    1000,
  ));

test.each([
  ["## 1.1\n\n2024.03.09\n\n- Trim", [["1.1", "2024-03-09"]]],
  [
    "1.1\n\n**2024.03.09**\n\n- Trim\n\n1.0\n\n**2024.01.02**\n\n- Light",
    [
      ["1.1", "2024-03-09"],
      ["1.0", "2024-01-02"],
    ],
  ],
  [
    "2024.03.10\n\n2024.03.09\n\n- Trim",
    [
      ["2024.03.10", null],
      ["2024.03.09", null],
    ],
  ],
])("a dotted day under a title is its date, unless the versions are days too: %j", (text, expected) => {
  expect(parseChangelog(text).releases.map(({ version, date }) => [version, date])).toEqual(expected);
});

test("whatever is found in any text is a real day, inside that text", () => {
  const pieces = [
    ..."--//..,,   :'T",
    "2024",
    "1900",
    "0",
    "2",
    "13",
    "29",
    "31",
    "Feb",
    "märz",
    "Sat",
    "th",
    "年",
    "月",
  ];
  check(
    fc.property(textFrom(pieces, 14), (text) => {
      const found = findDate(text);
      if (!found) return;
      expect(found.index + found.length).toBeLessThanOrEqual(text.length);
      for (const date of [found.date, found.swapped].filter(Boolean))
        expect(new Date(date).toISOString().slice(0, 10)).toBe(date);
    }),
    3000,
  );
});
