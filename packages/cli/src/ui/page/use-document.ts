import { useEffect, useState } from "preact/hooks";

const POLL_MS = 700;
const embedded = document.getElementById("documents")?.textContent;
const saved = embedded ? new Map(Object.entries(JSON.parse(embedded))) : undefined;

export const isReport = saved !== undefined;

export interface Loaded<T> {
  readonly data?: T;
  /** With "offline", the data is the last that the server gave. */
  readonly state: "loading" | "ready" | "missing" | "offline";
}

/** A document of the report, or one of the server's, kept up to date. A component is to ask for one path only. */
export function useDocument<T>(path: string): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({ state: "loading" });
  useEffect(() => {
    if (saved) return undefined;
    let wanted = true;
    const poll = async (): Promise<void> => {
      if (!wanted) return;
      try {
        const response = await fetch(`api/${path}`);
        setLoaded(response.ok ? { state: "ready", data: await response.json() } : { state: "missing" });
      } catch {
        setLoaded(({ data }) => ({ state: "offline", data }));
      }
      setTimeout(poll, document.hidden ? 10 * POLL_MS : POLL_MS);
    };
    void poll();
    return () => void (wanted = false);
  }, [path]);
  return saved ? { data: saved.get(path) as T | undefined, state: saved.has(path) ? "ready" : "missing" } : loaded;
}
