import type { VNode } from "preact";
import type { Bar, StageDetail } from "../../documents.js";
import { counted, duration } from "../format.js";

const MAX_TICKS = 8;

/** Round times from 0 up to `length`. */
function ticks(length: number): number[] {
  const unit = length > 240_000 ? 60_000 : 1;
  const power = unit * 10 ** Math.floor(Math.log10(length / unit / MAX_TICKS));
  const step = Math.max(1, power * ([1, 2, 5].find((factor) => length / (power * factor) <= MAX_TICKS) ?? 10));
  return Array.from({ length: Math.ceil((0.96 * length) / step) }, (_, i) => i * step);
}

/** A row for each worker and a bar for each attempt, so that a straggler is a long bar beside idle rows. */
export function Timeline({ detail: { stage, lanes } }: { detail: StageDetail }): VNode {
  if (lanes.length === 0) return <p class="card empty">No task has started.</p>;
  const length = Math.max(1, ...lanes.map(({ bars }) => (bars.at(-1)?.end ?? 0) - stage.start));
  const share = (time: number): string => `${(100 * time) / length}%`;
  const barOf = ({ start, end, partition, tasks, state }: Bar): VNode => {
    const isSlow = stage.skew && tasks === 1 && state === "succeeded" && end - start >= stage.skew.duration / 2;
    const label = `${tasks === 1 ? `Partition ${partition}` : counted(tasks, "task")} · ${duration(end - start)}`;
    return (
      <span
        class={`bar ${isSlow ? "slow" : state}`}
        style={{ left: share(start - stage.start), width: share(end - start) }}
        title={`${label} · ${state}`}
      >
        {end - start > length / 7 && label}
      </span>
    );
  };
  return (
    <div class="card timeline" role="group" aria-label={`Tasks of stage ${stage.id} by worker`}>
      {lanes.map(({ name, bars }) => (
        <>
          <span class="muted">{name}</span>
          <div class="lane">{bars.map(barOf)}</div>
        </>
      ))}
      <span />
      <div class="axis muted">
        {ticks(length).map((time) => (
          <span style={{ left: share(time) }}>{duration(time)}</span>
        ))}
      </div>
      <p class="legend muted">
        {["succeeded", "slow", "running", "failed", "cancelled"].map((state) => (
          <span class={state}>{state === "slow" ? "straggler" : state}</span>
        ))}
      </p>
    </div>
  );
}
