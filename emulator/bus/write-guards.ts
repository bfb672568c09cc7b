/** `offset` is the place in RAM, whichever mirror was used. */
export type WriteHook = (offset: number, length: number) => void;

interface Guard {
  readonly start: number;
  readonly end: number;
  readonly hook: WriteHook;
}

export const GUARD_PAGE_BITS = 8;

const NONE: readonly Guard[] = [];

/** Ranges of RAM whose owner must hear of a write before it lands: the sound buffer, and translated code. */
export class WriteGuards {
  /** 1 for each page in which a write of up to 4 bytes may start and touch a guarded byte. */
  readonly pages: Uint8Array;
  private readonly byPage = new Map<number, readonly Guard[]>();
  private recentPage = -1;
  private recentGuards = NONE;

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
    const guards = length > 4 ? this.guardsAcross(offset, length) : this.guardsOf(offset >> GUARD_PAGE_BITS);
    for (let i = 0; i < guards.length; i++) {
      const { start, end, hook } = guards[i];
      if (offset < end && offset + length > start) hook(offset, length);
    }
  }

  private guardsOf(page: number): readonly Guard[] {
    if (page !== this.recentPage) {
      this.recentPage = page;
      this.recentGuards = this.byPage.get(page) ?? NONE;
    }
    return this.recentGuards;
  }

  private guardsAcross(offset: number, length: number): readonly Guard[] {
    let guards = NONE;
    for (let page = offset >> GUARD_PAGE_BITS; page <= (offset + length - 1) >> GUARD_PAGE_BITS; page++) {
      if (this.pages[page] !== 0) guards = [...new Set([...guards, ...this.guardsOf(page)])];
    }
    return guards;
  }

  private change(guard: Guard, edit: (guards: readonly Guard[]) => readonly Guard[]): void {
    this.recentPage = -1;
    const first = Math.max(0, guard.start - 3) >> GUARD_PAGE_BITS;
    const last = (guard.end - 1) >> GUARD_PAGE_BITS;
    for (let page = first; page <= last; page++) {
      const guards = edit(this.byPage.get(page) ?? []);
      this.byPage.set(page, guards);
      this.pages[page] = guards.length > 0 ? 1 : 0;
    }
  }
}
