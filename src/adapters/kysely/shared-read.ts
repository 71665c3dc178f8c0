// Far longer than a read takes once it has a connection.
const PATIENCE_MS = 300;

/**
 * Lets those who need one read at the same time share it. The read may be queued for the very
 * connection that a waiting transaction holds, and a query does not tell whether it is in one.
 * So each waits only so long, and then reads on its own connection: a few at first, then more.
 */
export class SharedRead {
  #pending: { readonly done: Promise<void>; readonly finish: () => void } | undefined;
  #waiting = 0;

  /** Resolves once `isNeeded()` is false, or this caller's own `read` has run. */
  async run(isNeeded: () => boolean, read: () => Promise<unknown>): Promise<void> {
    for (let isPatient = true; isPatient && this.#pending && isNeeded();) {
      isPatient = await this.#wait(this.#pending.done);
    }
    if (!isNeeded()) return;
    const pending = (this.#pending ??= signal());
    try {
      await read();
    } finally {
      if (this.#pending === pending) this.#pending = undefined;
      pending.finish();
    }
  }

  /** Whether it was done in time. */
  async #wait(done: Promise<void>): Promise<boolean> {
    const patience = PATIENCE_MS * (1 + Math.log2(++this.#waiting));
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise<false>((resolve) => (timer = setTimeout(resolve, patience, false)));
    const isDone = await Promise.race([done.then(() => true), late]);
    clearTimeout(timer);
    if (isDone || !this.#pending) this.#waiting = 0;
    return isDone;
  }
}

function signal(): { done: Promise<void>; finish: () => void } {
  let finish = (): void => undefined;
  const done = new Promise<void>((resolve) => (finish = resolve));
  return { done, finish };
}
