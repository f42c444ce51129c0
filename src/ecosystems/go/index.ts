import type { Ecosystem } from "../ecosystem.ts";
import { semverScheme } from "../semver.ts";
import { moduleStem } from "./go-import.ts";
import { readGoMod } from "./lockfile.ts";
import { readGoModule } from "./registry.ts";
import { readGoSettings } from "./settings.ts";

/** go.mod names no registry, so there is no `checkRegistry`: `readGoModule` keeps private modules from the proxy. */
export const go: Ecosystem = {
  id: "go",
  advisoryEcosystem: "Go",
  names: {
    noun: "a Go module",
    pattern: /^(?:[a-z\d-]+\.)+[a-z]+(?:\/[\w~-][\w.~-]*)*$/,
    page: /^pkg\.go\.dev\/([^@?#]+)/,
    stem: moduleStem,
  },
  versions: semverScheme,
  lockfiles: [{ name: "go.mod", manager: "Go", read: readGoMod }],
  readPackage: readGoModule,
  async visibility(path, _, { env, http }) {
    const { isPrivate, proxies } = await http.once("go settings", () => readGoSettings(env));
    if (isPrivate(path)) return "private";
    return /^(?:$|https:\/\/proxy\.golang\.org\/?(?:[,|]|$))/.test(proxies) ? "public" : "custom";
  },
};
