import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { scratch } from "./scratch.ts";

/** A clipboard for Linux: a command with `env` copies to it. */
export function createClipboard() {
  const folder = scratch({ "wl-copy": '#!/bin/sh\ncat > "$0.txt"\n' });
  chmodSync(join(folder, "wl-copy"), 0o755);
  return {
    env: { PATH: folder + delimiter + process.env.PATH, WAYLAND_DISPLAY: "test" },
    read: () => readFileSync(join(folder, "wl-copy.txt"), "utf8"),
  };
}
