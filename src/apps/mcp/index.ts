import { statSync } from "node:fs";
import { type CallToolResult, McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import manifest from "../../../package.json" with { type: "json" };
import { compare } from "../../compare/index.ts";
import { listVersions } from "../../compare/versions.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { categories } from "../../core/model/report.ts";
import { outline } from "../../core/render/outline.ts";
import { oneLine } from "../../core/render/printable.ts";
import { createContext } from "../../io/context.ts";
import { upgrades } from "../../upgrades/index.ts";
import { summaryOf } from "../../upgrades/render/summary.ts";
import { answer, quote } from "./answer.ts";
import { reportItems, reviewItems } from "./items.ts";

const described = (description: string): v.GenericSchema<string> => v.pipe(v.string(), v.description(description));

const source = v.pipe(
  v.string(),
  v.minLength(1),
  // Standard input carries the protocol.
  v.notValue("-"),
  v.description(
    "An npm package, a package after a prefix such as pypi: or crates:, owner/repo, or the path of a changelog",
  ),
);
const shared = {
  package: v.optional(described("The package to take from a monorepo")),
  offset: v.optional(
    v.pipe(
      v.number(),
      v.integer(),
      v.minValue(0),
      v.description("Where to go on after an answer that left something out"),
    ),
  ),
};
const compareInput = v.strictObject({
  source,
  range: v.optional(described("Such as 4.18.0..5.1.0: after the first version, up to and including the second")),
  only: v.optional(v.array(v.picklist(categories))),
  ...shared,
});
const upgradesInput = v.strictObject({
  folder: v.optional(described("The absolute path of the project; by default the server's working folder")),
  names: v.optional(v.array(described("A package's name, in which * stands for any characters"))),
  since: v.optional(
    described("A git ref. Reviews what the lockfile has gained since, in place of the latest versions"),
  ),
  offset: shared.offset,
});

const annotations = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: true };

async function resultOf(work: () => Promise<string>): Promise<CallToolResult> {
  try {
    return { content: [{ type: "text", text: await work() }] };
  } catch (error) {
    if (!(error instanceof ChangelensError)) throw error;
    return {
      isError: true,
      content: [{ type: "text", text: `It failed (${error.code}):\n${quote(`${error.message}\n${error.hint}`)}` }],
    };
  }
}

function createServer(): McpServer {
  const server = new McpServer({ name: "changelens", version: manifest.version });
  server.registerTool(
    "compare",
    {
      description:
        "Everything that changed between two versions of a package or repository: breaking changes and the steps of its upgrade guide first.",
      inputSchema: toStandardJsonSchema(compareInput),
      annotations,
    },
    ({ source, range, offset = 0, ...options }, { mcpReq: { signal } }) =>
      resultOf(async () => {
        const report = await compare(source, range, { ...options, signal });
        const { title, span, verdict } = outline(report);
        return answer(`# ${title}\n${span}. ${verdict}`, reportItems(report), offset, "choose categories with `only`");
      }),
  );
  server.registerTool(
    "upgrades",
    {
      description:
        "Reviews a project's dependency upgrades before or after they are installed: a verdict for each, the lines of the project's code that it breaks, how to fix them, and its advisories.",
      inputSchema: toStandardJsonSchema(upgradesInput),
      annotations,
    },
    ({ folder = process.cwd(), offset = 0, ...options }, { mcpReq: { signal } }) =>
      resultOf(async () => {
        if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
          throw new ChangelensError("not-found", `${folder} is not a folder.`, {
            hint: "Give the absolute path of the project.",
          });
        const review = await upgrades({ ...options, cwd: folder, signal });
        const { title, tally, verdict } = summaryOf(review);
        return answer(`# ${title}\n${verdict} ${tally}.`, reviewItems(review), offset, "choose packages with `names`");
      }),
  );
  server.registerTool(
    "versions",
    {
      description: "The versions of a package or repository, newest first, with their dates.",
      inputSchema: toStandardJsonSchema(v.strictObject({ source, ...shared })),
      annotations,
    },
    ({ source, package: name, offset = 0 }, { mcpReq: { signal } }) =>
      resultOf(async () => {
        const { versions, packages } = await listVersions(source, name, createContext({ signal }, []));
        const items = [
          ...versions.map(({ version, date, prerelease, yanked, unreleased }) => ({
            heading: "Versions",
            text: oneLine(
              [version, date, prerelease && "prerelease", yanked && "withdrawn", unreleased && "not released"]
                .filter(Boolean)
                .join(" "),
            ),
          })),
          ...packages.map((known) => ({ heading: "Packages, for `package`", text: oneLine(known) })),
        ];
        return answer(`# ${oneLine(source)}`, items, offset, "");
      }),
  );
  return server;
}

/** Serves until standard input ends. Nothing but the protocol may be written to standard output. */
export function serveMcp(): void {
  // The SDK's own import of `process` does not survive bundling as CommonJS.
  serveStdio(createServer, { transport: new StdioServerTransport(process.stdin, process.stdout) });
}
