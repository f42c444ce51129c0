import { ChangelensError } from "../../core/model/errors.ts";
import { readBytes } from "../../io/files.ts";

/**
 * The UTF-8 text of the file that `import` would find. It needs no hook.
 *
 * @param parentUrl Where to start from, usually `import.meta.url`.
 */
export async function importText(specifier: string, parentUrl: string | URL): Promise<string> {
  const { locate } = await import("./locate.ts");
  let path: string;
  try {
    path = locate(specifier, parentUrl);
  } catch (cause) {
    throw new ChangelensError("not-found", `${specifier} leads to no file from ${parentUrl}.`, {
      hint: "Write it as in an import, and give import.meta.url as the second argument.",
      cause,
    });
  }
  return new TextDecoder().decode(await readBytes(path));
}
