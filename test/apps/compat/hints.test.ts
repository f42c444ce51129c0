import { expect, test } from "vitest";
import { withoutUnknownFlags } from "../../../src/core/model/hints.ts";
import { project } from "../../support/changelog.ts";

test("a hint names no flag that the tool lacks", async () => {
  const here = project({ "CHANGELOG.md": "## a@1.0.0\n\n- a\n\n## b@1.0.0\n\n- b\n" });
  expect((await here.run("add", "fixed", "c")).stderr).toContain("--package");
  expect((await here.run("as", "fchange", "fixed", "c")).stderr).toMatch(/hint: Give each package its own file\.\n$/);
});

test("the flags that it has stay, and so do those of other commands", () => {
  const hint = "Run `git fetch --tags`. Or use --pkg. Or use --notes.";
  expect(withoutUnknownFlags(hint, ["--pkg"])).toBe("Run `git fetch --tags`. Or use --pkg.");
});
