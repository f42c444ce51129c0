import { expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { release, startGitHub } from "../../support/github.ts";
import { textsOf } from "../../support/reports.ts";

const nonsense = () => ({ body: "[{" });
const FAULTS = [() => ({ status: 500 }), nonsense, (response) => response.destroy() && {}];

test("under load, with a forge that fails part of the time, every answer is right or says that it is not", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `acme/lamp${index}`);
  const github = await startGitHub(
    Object.fromEntries(
      names.map((name) => [
        name,
        { releases: [release("v2.0.0", `- Of ${name}`)], files: { "CHANGELOG.md": `## 1.0.0\n- Old ${name}` } },
      ]),
    ),
  );
  github.intercept = ({ url }, response) => {
    const fault = FAULTS[github.requests.length % 11];
    // Any text is a possible file, so nonsense in its place is no fault that could be seen.
    return fault === nonsense && url.pathname.endsWith(".md") ? undefined : fault?.(response);
  };
  const app = await startApp([], { env: github.env });

  const outcomes = new Set();
  async function client(start) {
    for (let turn = 0; turn < 15; turn++) {
      const name = names[(start + 7 * turn) % names.length];
      const { status, body } = await app.get(`/api/compare?source=${name}&from=0.${turn % 3}.0`);
      const hasGaps = body.warnings?.some(({ code }) => code === "notes-unavailable");
      const whole = [`Of ${name}`, `Old ${name}`];
      if (status === 200) expect(textsOf(body)).toBeOneOf([whole, ...(hasGaps ? whole.map((text) => [text]) : [])]);
      else expect([status, body.error.code]).toEqual([502, expect.stringMatching(/^(?:bad-reply|unreachable)$/)]);
      outcomes.add(status === 200 && !hasGaps);
    }
  }
  await Promise.all(Array.from({ length: 20 }, (_, index) => client(index)));
  expect(outcomes).toEqual(new Set([true, false]));
  expect(app.log()).toBe("");
});
