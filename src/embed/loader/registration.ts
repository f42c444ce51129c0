import module from "node:module";
import { load, resolve } from "./hooks.ts";

export interface Registration {
  /** Takes the hooks off. What was imported already stays. */
  deregister(): void;
}

let registrations = 0;

function registerInThread(): Registration {
  const isOff = new Int32Array(new SharedArrayBuffer(4));
  // The build puts this file in dist/chunks. The query gives each registration a flag of its own.
  module.register(new URL(`../loader-thread.js?${++registrations}`, import.meta.url), { data: isOff });
  return { deregister: () => void Atomics.store(isOff, 0, 1) };
}

/** Lets later imports say `with { type: "changelog" }`, `"text"` or `"bytes"`. */
export function registerImportHooks(): Registration {
  const registerHooks: ((hooks: object) => Registration) | undefined = Reflect.get(module, "registerHooks");
  return registerHooks ? registerHooks({ resolve, load }) : registerInThread();
}
