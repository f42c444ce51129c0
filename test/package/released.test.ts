// Files written by the first release, which every later one must open whole.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { compare, renderReview } from "../../src/index.ts";

const path = (name) => fileURLToPath(new URL(`../fixtures/released/${name}`, import.meta.url));
const read = (name) => JSON.parse(readFileSync(path(name), "utf8"));

test("a saved report opens unchanged", async () => {
  expect(await compare(path("report.json"))).toEqual(read("report.json"));
});

test.each(["terminal", "markdown", "html"])("a saved review renders as %s", (format) => {
  const text = renderReview(read("review.json"), format);
  for (const part of ["lantern", "Lamp#dim", "src/app.js:4", "silent", "Escape the label"])
    expect(text).toContain(part);
});

test("every key of the first configuration is still accepted as it was", () => {
  const withoutProse = (schema) =>
    JSON.parse(JSON.stringify(schema.properties, (key, value) => (key === "description" ? undefined : value)));
  expect(withoutProse(read("../../../schema.json"))).toMatchObject(withoutProse(read("schema.json")));
});
