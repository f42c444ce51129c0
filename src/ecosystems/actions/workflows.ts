import { posix } from "node:path";
import { isAlias, isMap, isScalar, isSeq, LineCounter, type Node, visit } from "yaml";
import { parseTag, type Tag } from "../../core/versions/tag.ts";
import type { ProjectFiles } from "../../io/project-files.ts";
import { parseYamlDocument } from "../../io/yaml.ts";
import { type Dependency, type Locked, readParts, unpublished } from "../lockfile.ts";

/** Workflows, and the project's own composite actions. */
export const WORKFLOW: RegExp =
  /^\.github\/(?:workflows\/[^/]+|.+\/action)\.ya?ml$|^(?!(?:.*\/)?tests?\/)(?:.*\/)?action\.ya?ml$/;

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

const USES = /^(\w[\w.-]*\/[\w.-]+(?:\/[^@\s]*)?)@(\S+)$/;

export function usesIn(text: string): Use[] {
  const lines = new LineCounter();
  const document = parseYamlDocument(text, lines);
  const [anchors, aliased] = [new Map<string, Node>(), new Map<unknown, Node | undefined>()];
  visit(document ?? null, {
    Node(_, node) {
      if (isAlias(node)) aliased.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  const resolve = (node: unknown): unknown => aliased.get(node) ?? node;
  const field = (node: unknown, key: string): unknown => (isMap(node) ? resolve(node.get(key, true)) : undefined);
  const itemsOf = (node: unknown): unknown[] =>
    (isMap(node) ? node.items.map(({ value }) => value) : isSeq(node) ? node.items : []).map(resolve);
  const positionOf = ({ range }: Node): Position => {
    const { line, col } = lines.linePos(range?.[0] ?? 0);
    return { line, column: col };
  };
  const passedIn = new Map<unknown, Use["inputs"]>();
  const inputsIn = (node: unknown): Use["inputs"] => {
    const known = passedIn.get(node);
    if (known) return known;
    const keys = isMap(node) ? node.items.flatMap(({ key }) => (isScalar(key) ? key : [])) : [];
    const inputs = new Map(keys.map((key) => [String(key.value).toLowerCase(), positionOf(key)]));
    passedIn.set(node, inputs);
    return inputs;
  };

  // What an alias repeats is read once, or a small file could stand for millions of steps and inputs.
  const holders = new Set([...itemsOf(field(document?.contents, "jobs")), field(document?.contents, "runs")]);
  const lists = new Set([...holders].map((holder) => field(holder, "steps")));
  return [...new Set([...holders, ...[...lists].flatMap(itemsOf)])].flatMap((step) => {
    const [uses, passed] = [field(step, "uses"), field(step, "with")];
    const [, action, ref] = (isScalar(uses) && USES.exec(String(uses.value).trim())) || [];
    if (!isScalar(uses) || !action || !ref) return [];
    return {
      action: posix.normalize(`${action}/`).slice(0, -1),
      ref,
      comment: uses.comment?.split("\n", 1)[0] ?? "",
      inputs: inputsIn(passed),
      ...positionOf(uses),
    };
  });
}

export const repositoryOf = (action: string): string => action.split("/", 2).join("/");

export const folderIn = (action: string): string => action.split("/").slice(2).join("/");

/** Whether a tag's prefix names an action, as in `lint-v1` for `OWNER/REPO/lint`. */
export function isPrefixOf(action: string, prefix: string): boolean {
  const name = posix.basename(action).replace(/\.ya?ml$/, "");
  return prefix.endsWith(name) || name.endsWith(prefix);
}

/** `release/v1` and `fix/v2` are branches, though they read as tags. */
function tagOf(action: string, ref: string): Tag | null {
  const tag = parseTag(ref);
  return (tag?.package ? isPrefixOf(action, tag.package) : !ref.includes("/")) ? tag : null;
}

/** Null for a branch. The actions in one repository are one package, unless each has its own tags. */
export function dependencyOf({ action, ref, comment }: Use): Dependency | null {
  const commit = /^(?:[\da-f]{40}|[\da-f]{64})$/i.test(ref) ? ref.toLowerCase() : undefined;
  // As in "v4.1.0", "tag=v4.1.0" and "pin@v4". The 123 of "see issue 123" is no version.
  const inComment = comment.split(/[\s=,()]+/).map((word) => word.replace(/^[^@]*@(?=v?\d)/, ""));
  const written = commit ? inComment.filter((word) => /v\d|\d\.\d/.test(word)) : [ref];
  const tag = written.map((word) => tagOf(action, word)).find(Boolean);
  const name = tag?.package ? action : repositoryOf(action);
  if (tag) return { name, version: tag.version.text, commit };
  // A commit whose comment is one word follows that branch.
  return commit && !/^[\w/@=-]+$/.test(comment.trim()) ? { ...unpublished(name, commit), commit } : null;
}

export async function readWorkflows(_: string, files: ProjectFiles): Promise<Locked> {
  const [dependencies, branches]: [Dependency[], string[]] = [[], []];
  for (const [path, uses] of await readParts(files, WORKFLOW, usesIn)) {
    for (const use of uses) {
      const found = dependencyOf(use);
      if (found) dependencies.push({ ...found, declared: { workspace: path, alias: use.action } });
      else branches.push(use.action);
    }
  }
  return { dependencies, unlocked: [], branches };
}
