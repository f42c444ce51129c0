const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Lets `work` finish or undo itself before Ctrl-C takes effect. It can ask whether one is waiting. */
export async function uninterrupted<Result>(work: (isInterrupted: () => boolean) => Promise<Result>): Promise<Result> {
  let held: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    held = signal;
  };
  // Past a limit on file size a write should fail, but the lock's library would end the process in the middle of it.
  const ignore = (): void => {};
  process.on("SIGXFSZ", ignore);
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    return await work(() => held !== undefined);
  } finally {
    process.off("SIGXFSZ", ignore);
    for (const signal of SIGNALS) process.off(signal, hold);
    if (held) {
      // Windows cannot send SIGHUP.
      process.kill(process.pid, process.platform === "win32" ? "SIGINT" : held);
      // The signal comes through the event loop, which must not run dry before then.
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
