import { expect, test } from "vitest";
import { readDocument } from "../../src/changelog/document/document.ts";
import { lint } from "../../src/changelog/lint/index.ts";
import { PENDING } from "../support/changelog.ts";

const problems = (text, name = "CHANGELOG.md") =>
  lint(readDocument(text.replaceAll("|", "\n"), name), { today: "2024-06-01" }).map(
    ({ line, message }) => `${line}: ${message}`,
  );

test.each([
  ["## 1.1.0|## 1.0.0|## v1.0.0", "3: 1.0.0 is repeated: it is also on line 2"],
  ["## 1.1.0|## 1.2.0|## 1.0.0", "2: 1.2.0 is out of order: it is higher than 1.1.0 on line 1"],
  ["## 1.0.0|## 1.1.0", "2: 1.1.0 is out of order: it is higher than 1.0.0 on line 1"],
  ["## 1.0.0 - 2023-02-29", "1: the date of 1.0.0 does not exist"],
  ["## 1.0.0||_2023-13-01_", "3: the date of 1.0.0 does not exist"],
  ["## 1.0.0 - 2042-02-01", "1: the date of 1.0.0 is in the future"],
  ["## [1.1.0]|## [1.0.0]||[1.0.0]: https://forge.example/a", "1: the link [1.1.0] is not defined"],
  ["## 1.0.0|- See [the guide][guide]", "2: the link [guide] is not defined"],
  ["## 1.0.0|- A [#1], [#2]||[#1]: https://forge.example/1", "2: the link [#2] is not defined"],
  ["## 1.1.0|### Removed|- The dimmer|## 1.0.0", "3: a breaking change in 1.1.0, which is a minor release"],
  ["## 1.0.1|- **Breaking:** Dimmer", "2: a breaking change in 1.0.1, which is a patch release"],
  [
    "## Unreleased - patch|### Added|- A|## 1.0.0",
    "1: the heading says patch, but the entries call for a minor release",
  ],
  ["## Unreleased|## Unreleased", "2: this is a second Unreleased section"],
  ["## 1.0.0|<<<<<<< ours", "2: a merge conflict is not resolved"],
  ["Hello", "1: there is no release and no Unreleased section"],
])("%s", (text, problem) => expect(problems(text)).toEqual([problem]));

test.each(["Unreleased", "2.0.0"])("a break that is not marked, under %s", (title) => {
  expect(problems(`## ${title}|### Changed|- Drop support for Node 18`)).toEqual([
    expect.stringMatching(/^3: this reads as a breaking change \(.+\), but is not marked/),
  ]);
});

test.each([
  ["a sound file", PENDING],
  ["breaks before 1.0 and in a major release", "## 2.0.0-rc.1|### Removed|- A|## 1.0.0|## 0.2.0|### Removed|- B"],
  ["a major release that starts at .1", "## 2.0.1|### Removed|- A|## 1.0.0"],
  ["a backport in the order of dates", "## 1.4.1 - 2024-03-01|## 2.0.0 - 2024-02-01|## 1.4.0 - 2024-01-01"],
  ["oldest first", "## 1.0.0|## 1.1.0|## 1.2.0"],
  ["brackets that are no links", "## [1.0.0]|- [core][cli] Read rows[0][1] and `[a][b]` [#3]|```|[c][d]|```"],
  ["one version of two packages", "## a@1.0.0|## b@2.0.0|## b@1.0.0"],
])("%s passes", (_, text) => expect(problems(text)).toEqual([]));

test("other formats are checked too", () => {
  expect(problems("1.0.0|=====||- A||1.0.0|=====||- B", "CHANGES.rst")).toEqual([
    "6: 1.0.0 is repeated: it is also on line 1",
  ]);
});
