import type { VNode } from "preact";
import type { State, Work } from "../../documents.js";
import { count } from "../format.js";
import { isReport } from "../use-document.js";

export function Badge({ state }: { state: State }): VNode {
  return <span class={`badge ${state}`}>{state === "running" && isReport ? "unfinished" : state}</span>;
}

export function Progress({ work: { tasks, done, running, failed }, state }: { work: Work; state: State }): VNode {
  const share = (part: number): string => `${(100 * part) / Math.max(1, tasks)}%`;
  return (
    <span class={`progress ${state}`}>
      <span class="track" aria-hidden="true">
        <span style={{ width: share(done) }} />
        <span class="active" style={{ width: share(running) }} />
      </span>
      {count(done)}/{count(tasks)}
      {failed > 0 && <span class="bad">{count(failed)} failed</span>}
    </span>
  );
}
