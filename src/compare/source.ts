import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import type { Listing } from "../core/model/listing.ts";
import type { Report } from "../core/model/report.ts";
import type { Context } from "../io/context.ts";
import { readFile, readStandardInput } from "../sources/local/file.ts";
import type { Query } from "../sources/source.ts";
import { isOpenToVisitor } from "./confinement.ts";

/** All that a source knows; or a finished report, if the source is one that was saved. An existing path wins. */
export async function readSource(source: string, query: Query, context: Context): Promise<Listing | Report> {
  if (source === "-" && !context.visitor) return readStandardInput(query, context);
  const path = resolve(context.cwd, source);
  const isOpen = source !== "" && (!context.visitor || (await isOpenToVisitor(source, context)));
  const status = isOpen ? await stat(path).catch(() => null) : null;
  if (status?.isDirectory())
    return (await import("../sources/local/folder.ts")).readFolder(path, source, query, context);
  if (status) return readFile(path, source, query, context);

  const { readRemote } = await import("./remote.ts");
  return readRemote(source, query, context);
}
