import type { Context } from "../../io/context.ts";
import type { Service } from "../../io/transport.ts";
import { ChangelensError } from "../../model/errors.ts";

const PUBLIC_WEB = "https://gitlab.com";

export interface GitLabAccess {
  /** The base of the REST API. */
  api: string;
  service: Service;
}

/** The API for the GitLab at `origin`. GITLAB_API_URL stands in for gitlab.com, and only it gets the token. */
export function gitLabAccess(origin: string, { env }: Pick<Context, "env">): GitLabAccess {
  const configured = env.GITLAB_API_URL?.replace(/\/+$/, "") || `${PUBLIC_WEB}/api/v4`;
  if (!/^https?:\/\//.test(configured) || !URL.canParse(configured)) {
    throw new ChangelensError("bad-option", "GITLAB_API_URL is not an HTTP address.", {
      hint: "Set it to one like https://HOST/api/v4, or unset it.",
    });
  }
  const token = env.GITLAB_TOKEN?.trim();
  if (token && !/^[!-~]+$/.test(token)) {
    throw new ChangelensError("bad-option", "The GitLab token holds characters that no token has.", {
      hint: "Check GITLAB_TOKEN.",
    });
  }
  const home = new URL(configured);
  const isConfigured = origin === PUBLIC_WEB || new URL(origin).hostname === home.hostname;
  const service: Service = {
    name: "GitLab",
    origin: isConfigured ? home.origin : undefined,
    credentials: (url): Record<string, string> =>
      token && url.origin === home.origin ? { "private-token": token } : {},
    accessHint: `Set GITLAB_TOKEN to a token that may read the project${isConfigured ? "" : `, and GITLAB_API_URL to ${origin}/api/v4`}.`,
  };
  return { api: isConfigured ? configured : `${origin}/api/v4`, service };
}
