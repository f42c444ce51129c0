import type { ReactElement } from "react";
import { useAddress } from "../state/address.ts";
import { useSession } from "../state/api.ts";

export function signInAddress({ pathname, search }: URL, wantsPrivate = false): string {
  return `/auth/login?back=${encodeURIComponent(pathname + search)}${wantsPrivate ? "&private" : ""}`;
}

/** The reload forgets what the token fetched. */
const signOut = (): Promise<void> => fetch("/auth/logout", { method: "POST" }).then(() => location.reload());

export function Account(): ReactElement | null {
  const [session, address] = [useSession(), useAddress()];
  if (!session?.canSignIn) return null;
  if (!session.login) {
    return (
      <a className="button" href={signInAddress(address)}>
        <span>
          Sign in<span className="wide-only"> with GitHub</span>
        </span>
      </a>
    );
  }
  return (
    <>
      <span className="soft login wide-only">{session.login}</span>
      <button type="button" className="button" onClick={signOut}>
        Sign out
      </button>
    </>
  );
}
