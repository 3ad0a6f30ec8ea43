import type { VNode } from "preact";
import type { Failure, StageSummary } from "../../documents.js";
import { count, duration } from "../format.js";

export function FailureNotice({ failure, note }: { failure?: Failure; note?: string }): VNode | null {
  if (!failure) return null;
  const { code, message, location, source, stack } = failure;
  const [first, ...rest] = message.split("\n");
  const more = rest.filter((line) => !location || !line.endsWith(location)).map((line) => line.replace(/^ {2}/, ""));
  return (
    <section class="notice failed" aria-label="Failure">
      <p class="kind">
        {code} <span class="muted">{note}</span>
      </p>
      <p class="headline">{first}</p>
      {more.length > 0 && <pre class="muted">{more.join("\n")}</pre>}
      {location && (
        <figure class="card source">
          <figcaption>{location}</figcaption>
          {source?.map(({ number, text, threw }) => (
            <pre class={threw ? "threw" : undefined}>
              <span class="muted">{String(number).padStart(4)} </span> {text}
            </pre>
          ))}
        </figure>
      )}
      {stack && (
        <details>
          <summary>Stack trace</summary>
          <pre>{stack}</pre>
        </details>
      )}
    </section>
  );
}

export function SkewNotice({ stage: { id, skew, work } }: { stage: StageSummary }): VNode | null {
  if (!skew) return null;
  return (
    <p class="notice slow">
      <strong>
        <a href={`#/stages/${id}`}>Stage {id}</a> is skewed.
      </strong>{" "}
      Partition {skew.partition} took {duration(skew.duration)}, and the median task {duration(skew.median)}.
      {skew.share !== undefined &&
        ` It is one of ${count(work.tasks)}, and read ${Math.round(100 * skew.share)}% of the stage's data.`}
    </p>
  );
}
