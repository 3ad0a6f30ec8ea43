/** What must be undone when the process ends while a context is still open. */
export interface EndHooks {
  /** Stops the work, for a process that a signal is about to end. */
  interrupt(): Promise<void>;
  /** Removes files. It must be synchronous, since it runs on exit. */
  cleanUp(): void;
}

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
const GRACE_MS = 3000;
const open = new Set<EndHooks>();

/** Runs the hooks if the process ends before the returned function is called. */
export function onProcessEnd(hooks: EndHooks): () => void {
  if (open.size === 0) listen("on");
  open.add(hooks);
  return () => {
    if (open.delete(hooks) && open.size === 0) listen("off");
  };
}

function listen(method: "on" | "off"): void {
  process[method]("exit", onExit);
  for (const signal of Object.keys(SIGNALS))
    process[method === "on" ? "prependListener" : "off"](signal as "SIGINT", onSignal);
}

function onExit(): void {
  for (const hooks of open) hooks.cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a handler of its own, such as the shell, decides for itself what the signal means.
  if (process.listenerCount(signal) > 1) return;
  // Without a listener, a second signal ends the process at once.
  process.off(signal, onSignal);
  const exit = (): never => process.exit(SIGNALS[signal as keyof typeof SIGNALS]);
  setTimeout(exit, GRACE_MS);
  void Promise.allSettled([...open].map((hooks) => hooks.interrupt())).then(exit);
}
