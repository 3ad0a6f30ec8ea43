// The JSON that the page shows. A server answers with one document at a time, and a report holds them all.

export type State = "running" | "succeeded" | "failed" | "cancelled";

/** Times are milliseconds since the epoch. */
export interface Span {
  readonly id: number;
  readonly name: string;
  readonly start: number;
  end?: number;
  state: State;
}

export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly location?: string;
  readonly stack?: string;
  /** The lines around `location`. */
  readonly source?: readonly { readonly number: number; readonly text: string; readonly threw: boolean }[];
}

export const METRICS = [
  "inputRecords",
  "inputBytes",
  "outputRecords",
  "outputBytes",
  "shuffleReadBytes",
  "shuffleWriteBytes",
  "spilledBytes",
] as const;
export type Metrics = Record<(typeof METRICS)[number], number>;

/** `failed` and `running` count attempts. Metrics are those of the attempts that succeeded. */
export interface Work extends Metrics {
  tasks: number;
  done: number;
  running: number;
  failed: number;
  taskTime: number;
}

export interface QuerySummary extends Span {
  /** Empty for a query that was made with DataFrame methods. */
  readonly sql: string;
  failure?: Failure;
}

export interface JobSummary extends Span {
  readonly queryId?: number;
  readonly work: Work;
  stages: number;
  failure?: Failure;
}

export interface Skew {
  readonly partition: number;
  readonly duration: number;
  readonly median: number;
  /** Its share of the bytes that the stage read, if it read any. */
  readonly share?: number;
}

export interface StageSummary extends Span {
  readonly jobId: number;
  readonly work: Work;
  /** Set if one task took far longer than most. */
  readonly skew?: Skew;
}

export interface Step {
  readonly name: string;
  readonly origin?: string;
  readonly cached?: boolean;
}

/** A box of a DAG. */
export interface StageNode extends StageSummary {
  readonly steps: readonly Step[];
  /** The stages that wrote the shuffles that it reads. */
  readonly parents: readonly number[];
  /** It ran for an earlier job, and only its files were needed. */
  readonly reused: boolean;
}

export interface Task extends Metrics {
  readonly partition: number;
  readonly attempt: number;
  readonly worker: string;
  readonly duration: number;
}

/** One attempt or, in a large stage, several short ones in a row. `partition` is that of the first. */
export interface Bar {
  readonly start: number;
  end: number;
  readonly partition: number;
  tasks: number;
  state: State;
}

export interface Lane {
  readonly name: string;
  readonly bars: readonly Bar[];
}

export interface Operator {
  readonly id: number;
  readonly parent?: number;
  readonly name: string;
  readonly detail: string;
  readonly rows?: number;
}

export interface CachedData {
  readonly id: number;
  readonly name: string;
  readonly partitions: number;
  readonly memoryBytes: number;
  readonly diskBytes: number;
}

export interface Executor {
  readonly id: string;
  readonly host: string;
  readonly cores: number;
  readonly work: Work;
  /** Why it left, if it has. */
  removed?: string;
}

export interface Overview {
  readonly name: string;
  readonly master: string;
  readonly start: number;
  readonly now: number;
  readonly work: Work;
  /** Newest first, like the stages and queries. */
  readonly jobs: readonly JobSummary[];
  readonly stages: readonly StageSummary[];
  readonly queries: readonly QuerySummary[];
  /** How many there have been, counting those that have been forgotten. */
  readonly counts: Readonly<Record<"jobs" | "stages" | "queries", number>>;
  readonly cached: readonly CachedData[];
  readonly executors: readonly Executor[];
  readonly runtime: readonly (readonly [string, string])[];
  readonly settings: readonly (readonly [string, string])[];
  readonly warnings: readonly string[];
  /** What ended the program, if it ended badly. */
  readonly failure?: Failure;
}

export interface JobDetail {
  readonly job: JobSummary;
  readonly dag: readonly StageNode[];
}

export interface StageDetail {
  readonly stage: StageSummary;
  readonly steps: readonly Step[];
  readonly lanes: readonly Lane[];
  /** The minimum, the quartiles and the maximum. */
  readonly quantiles: readonly (readonly [metric: keyof Metrics | "duration", values: readonly number[]])[];
  readonly slowest: readonly Task[];
  readonly failures: readonly { readonly failure: Failure; readonly partition: number; attempts: number }[];
}

export interface QueryDetail {
  readonly query: QuerySummary;
  /** The root first, and every operator after its parent. */
  readonly plan: readonly Operator[];
  readonly operatorsLeftOut: number;
  readonly dag: readonly StageNode[];
}
