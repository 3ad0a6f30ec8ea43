import { RunningTask } from "./running-task.js";

/** The task that is running a function. */
export interface TaskContext {
  stageId(): number;
  partitionId(): number;
  /** 0 for a partition's first attempt, 1 for its first retry, and so on. */
  attemptNumber(): number;
  /** Unique within the application. */
  taskAttemptId(): number;
  /** Runs when the task ends, whether it failed or not: the place to close a connection. */
  addTaskCompletionListener(listener: () => unknown): void;
}

export const TaskContext = {
  /**
   * The running task, or `undefined` on the driver.
   *
   * @example
   * rdd.map((x) => [TaskContext.get()?.partitionId(), x]);
   */
  get(): TaskContext | undefined {
    const task = RunningTask.current;
    return (
      task && {
        stageId: () => task.stageId,
        partitionId: () => task.partitionId,
        attemptNumber: () => task.attemptNumber,
        taskAttemptId: () => task.taskAttemptId,
        addTaskCompletionListener: (listener) => task.onEnd(async () => void (await listener())),
      }
    );
  },
};
