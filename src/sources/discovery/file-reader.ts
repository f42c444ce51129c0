import { ChangelensError } from "../../core/model/errors.ts";
import type { Context } from "../../io/context.ts";
import { decode } from "../../io/decode.ts";
import type { FileTree } from "./tree.ts";

/** The files of a tree on its default branch, or at a tag. */
export interface Snapshot {
  tree: FileTree;
  tag?: string;
}

const MAX_FILES = 300;

/** Reads each file once, and keeps the list for `--explain`. */
export class FileReader {
  private readonly texts = new Map<string, string>();
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  get files(): string[] {
    return [...this.texts.keys()];
  }

  async read({ tree, tag }: Snapshot, path: string): Promise<string> {
    const name = tag ? `${tag}:${path}` : path;
    const known = this.texts.get(name);
    if (known !== undefined) return known;
    if (this.texts.size >= MAX_FILES)
      throw new ChangelensError("too-large", `No more than ${MAX_FILES} files are read.`, {
        hint: "Give a shorter range.",
      });
    this.context.progress(`Reading ${name}`);
    const { text, warnings } = await decode(await tree.read(path), path, this.context.encoding);
    for (const warning of warnings) this.context.warn(warning);
    this.texts.set(name, text);
    return text;
  }
}
