import { ChangelensError } from "../core/model/errors.ts";
import type { EcosystemId } from "../core/model/report.ts";
import type { OnlineContext } from "../sources/source.ts";
import { actions } from "./actions/index.ts";
import { composer } from "./composer/index.ts";
import { crates } from "./crates/index.ts";
import type { Ecosystem, FoundPackage } from "./ecosystem.ts";
import { gem } from "./gem/index.ts";
import { go } from "./go/index.ts";
import { maven } from "./maven/index.ts";
import { npm } from "./npm/index.ts";
import { nuget } from "./nuget/index.ts";
import { pypi } from "./pypi/index.ts";

export const ecosystems: Readonly<Record<EcosystemId, Ecosystem>> = {
  npm,
  pypi,
  crates,
  gem,
  go,
  composer,
  actions,
  maven,
  nuget,
};

/** That of a package name without a prefix. */
export const defaultEcosystem: Ecosystem = npm;

export const isPackageName = ({ names }: Ecosystem, name: string): boolean =>
  name.length <= 214 && names.pattern.test(name);

/** Looks a package up in its registry. The name goes into a URL, so it is validated whoever wrote it. */
export async function findPackage(ecosystem: Ecosystem, name: string, online: OnlineContext): Promise<FoundPackage> {
  if (!isPackageName(ecosystem, name)) {
    throw new ChangelensError("bad-source", `"${name.slice(0, 80)}" is not the name of ${ecosystem.names.noun}.`, {
      hint: "Check its spelling.",
    });
  }
  online.progress(`Looking up ${name}`);
  return { ...(await ecosystem.readPackage(name, online)), ecosystem };
}
