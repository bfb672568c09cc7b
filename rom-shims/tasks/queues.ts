// Operating System queues: singly linked through each element's first long, with head and tail in a QHdr.

import { hex } from "../../emulator/hex.ts";
import type { Guest } from "../kernel/guest.ts";
import { ALL_MASKED } from "../kernel/interrupts.ts";
import { QHdr } from "../kernel/low-memory.ts";
import { stripAddress } from "../memory/zone.ts";
import { QUEUE_BUSY } from "./records.ts";

const LONGEST_QUEUE = 10_000;

/** In no time, so that no interrupt can change the queue meanwhile. Callers pay for each element that they deal with. */
export function elementsOf(guest: Guest, header: number): number[] {
  return guest.unnoticed(() => walk(guest, header));
}

function walk(guest: Guest, header: number): number[] {
  const { bus } = guest;
  const elements: number[] = [];
  for (let element = QHdr.at(bus, header).qHead; element !== 0; element = bus.read32(element)) {
    if (element % 2 !== 0 || elements.push(stripAddress(element)) > LONGEST_QUEUE) {
      throw guest.crash(`the queue at ${hex(header)} is damaged: an element was overwritten, or was added twice`);
    }
  }
  return elements;
}

export function isQueued(guest: Guest, element: number, header: number): boolean {
  return elementsOf(guest, header).includes(stripAddress(element));
}

export function enqueue(guest: Guest, element: number, header: number): void {
  const queue = QHdr.at(guest.bus, header);
  guest.masked(ALL_MASKED, () => {
    guest.bus.write32(element, 0);
    if (queue.qHead === 0) queue.qHead = element;
    else guest.bus.write32(queue.qTail, element);
    queue.qTail = element;
  });
}

/** Returns false if the element is not in the queue. */
export function dequeue(guest: Guest, element: number, header: number): boolean {
  const queue = QHdr.at(guest.bus, header);
  return guest.masked(ALL_MASKED, () => {
    const elements = elementsOf(guest, header);
    const index = elements.indexOf(stripAddress(element));
    if (index < 0) return false;
    const previous = index === 0 ? 0 : elements[index - 1];
    const next = guest.bus.read32(element);
    if (previous === 0) queue.qHead = next;
    else guest.bus.write32(previous, next);
    if (next === 0) queue.qTail = previous;
    return true;
  });
}

/** Runs a queue's tasks with all interrupts let in, unless this call has interrupted them. */
export function runTasks(guest: Guest, header: number, work: () => void): void {
  const queue = QHdr.at(guest.bus, header);
  if (queue.qHead === 0 || queue.qFlags & QUEUE_BUSY) return;
  const { mask } = guest;
  queue.qFlags |= QUEUE_BUSY;
  guest.mask = 0;
  try {
    work();
  } finally {
    guest.mask = mask;
    queue.qFlags &= ~QUEUE_BUSY;
  }
}
