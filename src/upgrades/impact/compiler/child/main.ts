// The compiler's process. It checks the project against the new packages, and against the old where that finds errors.

import { API, type Diagnostic, DiagnosticCategory, flattenDiagnosticMessage, type Program } from "typescript/sync";
import { pluralize } from "../../../../core/model/phrases.ts";
import type { Finding, Job, Side } from "../protocol.ts";
import { receive, send } from "./channel.ts";
import { compilerPath } from "./executable.ts";
import { type Plan, planPrograms } from "./plans.ts";
import { Suspects } from "./suspects.ts";
import { VirtualModules } from "./virtual-modules.ts";

const MAX_FINDINGS = 2000;

const keyOf = ({ fileName, pos, code }: Diagnostic): string => `${fileName} ${pos} ${code}`;

function diagnose(program: Program, files: readonly string[]): Diagnostic[] {
  const loaded = new Set<string>(program.getSourceFileNames());
  const wanted = files.filter((file) => loaded.has(file));
  if (wanted.length === 0) return [];
  const errors = program.getSemanticDiagnostics(wanted).filter(({ category }) => category === DiagnosticCategory.Error);
  return [...errors, ...program.getSuggestionDiagnostics(wanted).filter(({ reportsDeprecated }) => reportsDeprecated)];
}

function check(job: Job, plan: Plan, compilerFor: (side: Side) => API): Finding[] {
  const open = (side: Side, files: string[]): Program =>
    compilerFor(side).createProgram([...new Set([...plan.ambient, ...files])], plan.options);
  const after = open("after", plan.files);
  const found = diagnose(after, plan.files);
  after.dispose();
  if (found.length === 0) return [];

  const files = [...new Set(found.flatMap(({ fileName }) => fileName ?? []))];
  // It needs the same files as the other side, since any of them may bring in global types.
  const before = open("before", plan.files);
  const known = new Set(diagnose(before, files).map(keyOf));
  const suspects = new Suspects(before);
  const findings = found
    .filter((diagnostic) => !known.has(keyOf(diagnostic)))
    .slice(0, MAX_FINDINGS)
    .map((diagnostic) => ({
      file: diagnostic.fileName?.slice(job.root.length + 1) ?? "",
      line: (diagnostic.startPosition?.line ?? 0) + 1,
      column: (diagnostic.startPosition?.character ?? 0) + 1,
      start: diagnostic.pos,
      end: diagnostic.end,
      code: diagnostic.code,
      message: flattenDiagnosticMessage(diagnostic, "\n"),
      isDeprecation: diagnostic.reportsDeprecated === true,
      suspects: job.moved.length > 1 ? suspects.of(diagnostic, (name) => job.moved.includes(name)) : [],
    }));
  before.dispose();
  return findings;
}

const job = receive<Job>();
const compilers = new Map<Side, API>();

function compilerFor(side: Side): API {
  const api =
    compilers.get(side) ??
    new API({ tsserverPath: compilerPath(), cwd: job.root, fs: new VirtualModules(job, side).callbacks });
  compilers.set(side, api);
  return api;
}

const plans = planPrograms(compilerFor("after"), job);
const findings = plans.flatMap((plan, index) => {
  send({
    type: "progress",
    message: `Type-checking ${pluralize(plan.files.length, "file")}${plans.length > 1 ? ` (part ${index + 1} of ${plans.length})` : ""}`,
  });
  return check(job, plan, compilerFor);
});
send({ type: "result", findings });
for (const api of compilers.values()) api.close();
