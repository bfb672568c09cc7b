// The ways of rearranging a zone. A run is a stretch of free and movable blocks between two blocks that cannot move.

import { type Block, isMovable, isPurgeable, SMALLEST_BLOCK, type Zone } from "./zone.ts";

const lengthOf = ({ start, end }: Block): number => end - start;
const isFixed = (block: Block): boolean => block.kind !== "free" && !isMovable(block);

/** The blocks from `start` to the end of their run, or as many as cover `length` bytes. */
function runFrom(zone: Zone, start: number, length: number = Infinity): Block[] {
  const run: Block[] = [];
  for (const block of zone.blocks(start)) {
    if (isFixed(block) || block.start >= start + length) break;
    run.push(block);
  }
  return run;
}

/** Moves blocks down until `physical` bytes are free in one piece, and returns where. */
export function compact(zone: Zone, physical: number): number | undefined {
  let gap = zone.first;
  for (const block of zone.blocks()) {
    if (isMovable(block)) {
      zone.slide(block, gap);
      gap += lengthOf(block);
    } else if (isFixed(block)) {
      zone.markFree(gap, block.start);
      gap = block.end;
    } else if (block.end - gap >= physical) {
      zone.markFree(gap, block.end);
      return gap;
    }
  }
  zone.markFree(gap, zone.limit);
  return undefined;
}

/** The largest free block that compaction would give, and all free bytes. Moves nothing. */
export function spaceAfterCompaction(zone: Zone, purging: boolean): { contiguous: number; total: number } {
  let [contiguous, total, inRun] = [0, 0, 0];
  for (const block of zone.blocks()) {
    if (isFixed(block)) inRun = 0;
    if (block.kind !== "free" && !(purging && isPurgeable(block))) continue;
    total += lengthOf(block);
    inRun += lengthOf(block);
    contiguous = Math.max(contiguous, inRun);
  }
  return { contiguous, total };
}

/** Frees `physical` bytes from `start` on, if that takes moving no more than `budget` bytes. */
export function clearAt(zone: Zone, start: number, physical: number, budget: number = Infinity): boolean {
  if (slideUp(zone, start, Math.max(physical, SMALLEST_BLOCK), budget)) return true;

  // The run is too full, or too much of it would move: send the blocks in the way to free space further up.
  const inTheWay = runFrom(zone, start, physical);
  const end = inTheWay.at(-1)?.end ?? start;
  const toMove = inTheWay.filter(isMovable);
  const total = toMove.reduce((sum, block) => sum + lengthOf(block), 0);
  // All or none: a move that does not finish the job would use up room that another run has to offer.
  let refuge = end >= start + physical && total <= budget ? zone.findFree(total, end) : undefined;
  if (refuge === undefined) return false;
  for (const block of toMove) refuge = zone.relocate(block, refuge).end;
  return true;
}

/** Gathers free space at `start` by moving up as few of the blocks above it as will do. */
function slideUp(zone: Zone, start: number, physical: number, budget: number): boolean {
  const toMove: Block[] = [];
  let [free, moved] = [0, 0];
  for (const block of zone.blocks(start)) {
    if (block.kind === "free") {
      free += lengthOf(block);
    } else {
      moved += lengthOf(block);
      toMove.push(block);
    }
    if (isFixed(block) || moved > budget) return false;
    if (free < physical) continue;

    // Of the last free block, only what is needed is taken.
    const spare = free - physical >= SMALLEST_BLOCK ? free - physical : 0;
    let top = block.end - spare;
    zone.markFree(top, block.end);
    for (const movable of toMove.reverse()) {
      top -= lengthOf(movable);
      zone.slide(movable, top);
    }
    zone.markFree(start, top);
    return true;
  }
  return false;
}

/** Frees `physical` bytes as low in the zone as it can, so that a block put there does not split the free space. */
export function reserveLow(zone: Zone, physical: number, budget: number = Infinity): number | undefined {
  let startsRun = true;
  for (let start = zone.first; start < zone.limit; ) {
    if (zone.freeAt(start) >= physical) return start;
    if (startsRun && !isFixed(zone.block(start)) && clearAt(zone, start, physical, budget)) return start;
    const block = zone.block(start);
    startsRun = isFixed(block);
    start = block.end;
  }
  return undefined;
}

/** Moves a block to the top of its run. */
export function moveHigh(zone: Zone, block: Block): void {
  const above = runFrom(zone, block.end);
  const top = above.at(-1);
  if (!top) return;
  if (top.kind === "free" && lengthOf(top) >= lengthOf(block)) {
    zone.relocate(block, top.start, block.size, true);
    return;
  }
  const image = zone.image(block);
  let gap = block.start;
  for (const movable of above.filter(isMovable)) {
    zone.slide(movable, gap);
    gap += lengthOf(movable);
  }
  zone.slide(block, top.end - image.length, image);
  zone.markFree(gap, top.end - image.length);
}

/** The highest free block of `physical` bytes or more. */
export function findHigh(zone: Zone, physical: number): number | undefined {
  let found = zone.findFree(physical);
  for (let next = found; next !== undefined; next = zone.findFree(physical, next + 1)) found = next;
  return found;
}
