import type { Context } from "../../io/context.ts";
import { type ForgeAccess, forgeAccess } from "../forges/access.ts";
import { gitLab } from "../forges/gitlab.ts";

/** The API and the token for the GitLab at `origin`. */
export const gitLabAccess = (origin: string, { env }: Pick<Context, "env">): ForgeAccess =>
  forgeAccess(gitLab, origin, env);
