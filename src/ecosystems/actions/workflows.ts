import { isMap, isScalar, isSeq, LineCounter, parseDocument, type YAMLMap } from "yaml";
import { parseTag } from "../../core/versions/tag.ts";
import type { ProjectFiles } from "../../io/project-files.ts";
import { type Dependency, type Locked, readCompanion, unpublished } from "../lockfile.ts";

/** Workflows, and the project's own composite actions. */
export const WORKFLOW: RegExp =
  /^\.github\/workflows\/[^/]+\.ya?ml$|^(?!(?:.*\/)?(?:tests?|__\w+__|fixtures)\/)(?:.*\/)?action\.ya?ml$/;

interface Position {
  line: number;
  column: number;
}

/** A step or a job with `uses:`. */
export interface Use extends Position {
  /** `OWNER/REPO` or `OWNER/REPO/PATH`. */
  action: string;
  ref: string;
  /** The comment after it, where a pinned commit has its version. */
  comment: string;
  /** What it passes under `with:`, by name in lower case. */
  inputs: Map<string, Position>;
}

const USES = /^([\w.-]+\/[\w.-]+(?:\/[^@\s]+)?)@(\S+)$/;

const itemsOf = (node: unknown): unknown[] =>
  isMap(node) ? node.items.map(({ value }) => value) : isSeq(node) ? node.items : [];

export function usesIn(text: string): Use[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, uniqueKeys: false });
  if (document.errors[0]) throw document.errors[0];
  const positionOf = (offset = 0): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  };
  const holders = [...itemsOf(document.get("jobs")), document.get("runs")].filter((node): node is YAMLMap =>
    isMap(node),
  );
  return [...holders, ...holders.flatMap((holder) => itemsOf(holder.get("steps")))].flatMap((step) => {
    const [uses, passed] = isMap(step) ? [step.get("uses", true), step.get("with")] : [];
    const [, action, ref] = (isScalar(uses) && USES.exec(String(uses.value))) || [];
    if (!isScalar(uses) || !action || !ref || action.startsWith(".")) return [];
    const keys = isMap(passed) ? passed.items.flatMap(({ key }) => (isScalar(key) ? key : [])) : [];
    const inputs = new Map(keys.map(({ value, range }) => [String(value).toLowerCase(), positionOf(range?.[0])]));
    return { action, ref, comment: uses.comment?.split("\n", 1)[0] ?? "", inputs, ...positionOf(uses.range?.[0]) };
  });
}

/** Null for a branch, which has no version to compare. The actions in one repository are one package, unless each has tags. */
export function dependencyOf({ action, ref, comment }: Use): Dependency | null {
  const isCommit = /^[\da-f]{40,64}$/i.test(ref);
  const written = isCommit ? comment.split(/[\s=,]+/).map((word) => word.replace(/^.*@(?=v?\d)/, "")) : [ref];
  const tag = written.map(parseTag).find(Boolean);
  const name = tag?.package ? action : action.split("/", 2).join("/");
  if (tag) return { name, version: tag.version.text };
  // A commit whose comment is one word follows that branch.
  return isCommit && !/^\s*[\w/-]+\s*$/.test(comment) ? unpublished(name, ref) : null;
}

export async function readWorkflows(_: string, files: ProjectFiles): Promise<Locked> {
  const dependencies: Dependency[] = [];
  for (const path of (await files.paths()).filter((candidate) => WORKFLOW.test(candidate))) {
    if ((await files.read(path)) === null) continue;
    for (const use of await readCompanion(files, path, usesIn)) {
      const found = dependencyOf(use);
      if (found) dependencies.push({ ...found, declared: { workspace: path, alias: use.action } });
    }
  }
  return { dependencies, unlocked: [] };
}
