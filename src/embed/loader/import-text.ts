import { ChangelensError } from "../../core/model/errors.ts";
import { readBytes } from "../../io/files.ts";

async function readLocal(specifier: string, parentUrl: string | URL | undefined): Promise<Uint8Array> {
  const { locate } = await import("./locate.ts");
  let path: string;
  try {
    path = locate(specifier, parentUrl);
  } catch (cause) {
    throw new ChangelensError("not-found", `${specifier} leads to no file${parentUrl ? ` from ${parentUrl}` : ""}.`, {
      hint: "Give an absolute address, or write it as in an import and give import.meta.url as the second argument.",
      cause,
    });
  }
  return readBytes(path);
}

/**
 * The UTF-8 text of the file that `import` would find, or of an `http:` or `https:` address. It needs no hook.
 *
 * @param parentUrl Where to start from, usually `import.meta.url`. An absolute address needs none.
 */
export async function importText(specifier: string | URL, parentUrl?: string | URL): Promise<string> {
  const written = String(specifier);
  const base = parentUrl && /^\.{0,2}\//.test(written) ? String(parentUrl) : undefined;
  const url = URL.canParse(written, base) ? new URL(written, base) : undefined;
  const bytes =
    url && /^https?:$/.test(url.protocol)
      ? await (await import("./download.ts")).download(url)
      : await readLocal(written, parentUrl);
  return new TextDecoder().decode(bytes);
}
