import { type ReactElement, type ReactNode, useEffect } from "react";
import { amend, useAddress } from "../state/address.ts";
import { type Problem, useSession } from "../state/api.ts";
import { signInAddress } from "./account.tsx";
import type { IconName } from "./icon.tsx";
import { State } from "./state.tsx";

type Remedy = "retry" | "sign-in" | "sign-in-private" | "swap";

const LOOKS: Partial<Record<Problem["code"], [IconName, string, ...Remedy[]]>> = {
  "not-found": ["question", "Not found", "sign-in-private"],
  "unknown-package": ["question", "Not found"],
  "unknown-version": ["question", "No such version"],
  "no-releases": ["file", "No release notes found"],
  "no-project": ["package", "No project here"],
  "bad-source": ["search", "That cannot be compared"],
  "bad-range": ["search", "That is not a version"],
  "reversed-range": ["arrow", "The versions are the wrong way round", "swap"],
  forbidden: ["lock", "Not on this server"],
  unauthorized: ["lock", "Access was refused", "retry", "sign-in"],
  "rate-limited": ["clock", "Rate limit reached", "retry", "sign-in"],
  "too-many-requests": ["clock", "Rate limit reached", "retry"],
  unreachable: ["offline", "The source cannot be reached", "retry"],
  offline: ["offline", "Not available offline"],
  disconnected: ["offline", "You are offline", "retry"],
};

/** Hints are written for a terminal, with commands in backticks. */
const withCode = (hint: string): ReactNode[] =>
  hint.split("`").map((part, index) => (index % 2 ? <code key={part}>{part}</code> : part));

export function Failure({ error, onRetry }: { error: Error; onRetry(): void }): ReactElement {
  const { code, hint } = error as Partial<Problem>;
  const [icon, title, ...remedies] = (code && LOOKS[code]) ?? ["warning", "Something went wrong", "retry"];
  const [session, address] = [useSession(), useAddress()];
  const swap = (): void =>
    amend({ from: address.searchParams.get("to") ?? "", to: address.searchParams.get("from") ?? "" });

  useEffect(() => {
    addEventListener("online", onRetry);
    return () => removeEventListener("online", onRetry);
  }, [onRetry]);

  return (
    <State icon={icon} title={title}>
      <p>{error.message}</p>
      {!remedies.includes("swap") && <p className="soft">{hint && withCode(hint)}</p>}
      <div className="actions">
        {remedies.includes("retry") && (
          <button type="button" className="button" onClick={onRetry}>
            Try again
          </button>
        )}
        {remedies.includes("swap") && (
          <button type="button" className="button primary" onClick={swap}>
            Swap them
          </button>
        )}
        {session?.canSignIn && remedies.includes("sign-in") && (!session.login || code === "unauthorized") && (
          <a className="button primary" href={signInAddress(address)}>
            Sign in for a higher limit
          </a>
        )}
        {session?.canSignIn && remedies.includes("sign-in-private") && (
          <a className="button" href={signInAddress(address, true)}>
            Sign in to see private repositories
          </a>
        )}
      </div>
    </State>
  );
}
