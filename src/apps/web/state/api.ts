import type { Failure, Project, Session } from "../../server/protocol.ts";
import { addressOf } from "./address.ts";
import { useAnswer } from "./answer.ts";

/** The server's failure, or the page's own when the server is out of reach. */
export class Problem extends Error {
  readonly code: Failure["code"] | "disconnected";
  readonly hint: string;

  constructor({ code, message, hint }: Pick<Problem, "code" | "message" | "hint">) {
    super(message);
    this.code = code;
    this.hint = hint;
  }
}

export async function ask<Answer>(route: string, query: Record<string, string> = {}): Promise<Answer> {
  const response = await fetch(addressOf(`/api/${route}`, query)).catch(() => null);
  const body = await response?.json().catch(() => null);
  if (response?.ok && body) return body;
  throw new Problem(
    body?.error ?? {
      code: "disconnected",
      message: navigator.onLine ? "The changelens server does not answer." : "Your browser has no connection.",
      hint: "A pasted changelog is read in the browser, and needs no server.",
    },
  );
}

export const useSession = (): Session | undefined => useAnswer("session", () => ask<Session>("session")).value;

/** The project that a local server was started in. */
export function useProject(): Project | undefined {
  return useAnswer(useSession()?.isPublic === false ? "project" : null, () => ask<Project>("project")).value;
}
