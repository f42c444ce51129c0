import { Parser } from "htmlparser2";
import type { Service } from "../../io/transport.ts";
import { addressIn } from "../../sources/service.ts";
import type { OnlineContext } from "../../sources/source.ts";

export interface ModuleHome {
  /** The repository's address. */
  address: string;
  /** The module's folder in it, which is also what its tags start with. */
  folder: string;
}

/** A module's path less the major version at its end, which is the same through all its versions. */
export const moduleStem = (path: string): string =>
  path.replace(path.startsWith("gopkg.in/") ? /\.v\d+$/ : /\/v\d+$/, "");

function byPathAlone(stem: string): ModuleHome | null {
  const [host = "", owner, name, ...folder] = stem.split("/");
  if (host === "gopkg.in" && owner) {
    return { address: `https://github.com/${name ? `${owner}/${name}` : `go-${owner}/${owner}`}`, folder: "" };
  }
  if (!name || !["github.com", "bitbucket.org", "codeberg.org"].includes(host)) return null;
  return { address: `https://${host}/${owner}/${name}`, folder: folder.join("/") };
}

function fromPage(html: string, path: string): ModuleHome | null {
  const declarations: string[][] = [];
  new Parser({
    onopentag(tag, { name, content = "" }) {
      if (tag === "meta" && name === "go-import") declarations.push(content.trim().split(/\s+/));
    },
  }).end(html.slice(0, 200_000));
  const [prefix = "", , address, subfolder = ""] =
    declarations.find(([start, system]) => system === "git" && `${path}/`.startsWith(`${start}/`)) ?? [];
  const folder = [subfolder, moduleStem(path).slice(prefix.length + 1)].filter(Boolean).join("/");
  return address ? { address, folder } : null;
}

/** Finds a module's repository as the go command does: by its path, or else by asking the host in that path. */
export async function findModuleHome(path: string, online: OnlineContext): Promise<ModuleHome | null> {
  const known = byPathAlone(moduleStem(path));
  if (known) return known;
  const standIn = addressIn(online.env, "GO_IMPORT_URL");
  const service: Service = {
    name: "The module's host",
    origin: standIn ? new URL(standIn).origin : undefined,
    credentials: () => ({}),
    accessHint: "Name the module's repository instead.",
  };
  return online.http.get(`${standIn || "https:/"}/${path}?go-get=1`, {
    service,
    accept: "text/html",
    freshFor: 3600,
    read: ({ body }) => fromPage(new TextDecoder().decode(body), path),
  });
}
