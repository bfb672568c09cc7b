/** `offset` is the place in RAM, whichever mirror was used. */
export type WriteHook = (offset: number, length: number) => void;

interface Guard {
  readonly start: number;
  readonly end: number;
  readonly hook: WriteHook;
}

export const GUARD_PAGE_BITS = 8;

/** Ranges of RAM whose owner must hear of a write before it lands: the sound buffer, and translated code. */
export class WriteGuards {
  /** 1 for each page in which a write of up to 4 bytes may start and touch a guarded byte. */
  readonly pages: Uint8Array;
  private readonly byPage = new Map<number, readonly Guard[]>();

  constructor(ramSize: number) {
    this.pages = new Uint8Array((ramSize >> GUARD_PAGE_BITS) + 1);
  }

  /** Returns the function that removes the guard. */
  add(start: number, end: number, hook: WriteHook): () => void {
    const guard = { start, end, hook };
    this.change(guard, (guards) => [...guards, guard]);
    return () => this.change(guard, (guards) => guards.filter((other) => other !== guard));
  }

  announce(offset: number, length: number): void {
    const end = offset + length;
    const first = offset >> GUARD_PAGE_BITS;
    const last = length > 4 ? (end - 1) >> GUARD_PAGE_BITS : first;
    for (let page = first; page <= last; page++) {
      if (this.pages[page] === 0) continue;
      for (const guard of this.byPage.get(page) ?? []) {
        const once = page === Math.max(first, firstPage(guard));
        if (once && offset < guard.end && end > guard.start) guard.hook(offset, length);
      }
    }
  }

  private change(guard: Guard, edit: (guards: readonly Guard[]) => readonly Guard[]): void {
    for (let page = firstPage(guard); page <= (guard.end - 1) >> GUARD_PAGE_BITS; page++) {
      const guards = edit(this.byPage.get(page) ?? []);
      this.byPage.set(page, guards);
      this.pages[page] = guards.length > 0 ? 1 : 0;
    }
  }
}

function firstPage(guard: Guard): number {
  return Math.max(0, guard.start - 3) >> GUARD_PAGE_BITS;
}
