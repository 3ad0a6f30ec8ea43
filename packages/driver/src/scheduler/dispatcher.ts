/** Work that wants slots. */
export interface SlotUser {
  readonly running: number;
  hasPending(): boolean;
  /** Starts one attempt. The slot is free again when the promise resolves. */
  launch(): Promise<void>;
}

/** Shares a backend's slots fairly: a free one goes to whichever stage has the fewest attempts running. */
export class Dispatcher {
  readonly users = new Set<SlotUser>();
  private busy = 0;

  constructor(private readonly slots: () => number) {}

  offer(): void {
    while (this.busy < this.slots()) {
      let next: SlotUser | undefined;
      for (const user of this.users) if (user.hasPending() && (!next || user.running < next.running)) next = user;
      if (!next) return;
      // Going to the back of the line makes stages take turns when they are level.
      this.users.delete(next);
      this.users.add(next);
      this.busy++;
      void next.launch().then(() => {
        this.busy--;
        this.offer();
      });
    }
  }
}
