// Apple's sampled synthesizers share globals with Apple's Sound Manager. No book gives their layout.
import { hex } from "../../emulator/hex.ts";
import { initCmd } from "../../sound-manager/constants.ts";
import { Modifier } from "../../sound-manager/routines.ts";
import type { System } from "./system.ts";

const EXPAND_MEM = 0x2b6;
const SOUND_GLOBALS = 0x110;
const SIZE = 0x200;
/** The one long that was seen to be the synthesizer's own: it starts as NIL, and gets the handle of a resource. */
const OWN_HANDLE = 0x0e;

/** Gives synthesizers those globals, and stops one that looks at any other of them when it is opened. */
export function providePrivateGlobals({ guest, toolbox: { memory } }: System): void {
  const { bus } = guest;
  const block = (): number => memory.untimed(() => memory.newPtr(SIZE, { system: true, clear: true }));
  const [expandMem, start] = [bus.debug.read32(EXPAND_MEM) || block(), block()];
  bus.debug.write32(EXPAND_MEM, expandMem);
  bus.debug.write32(expandMem + SOUND_GLOBALS, start);

  let stop: (() => void) | undefined;
  const done = (): void => stop?.();
  guest.observers.push({
    beforeCall({ signature, address: code, bits }): void {
      if (signature !== Modifier || bus.debug.read16(bits[1]) !== initCmd) return;
      done();
      stop = bus.watch({ start, end: start + SIZE, reads: true, writes: true }, ({ address }) => {
        const offset = address - start;
        if (offset >= OWN_HANDLE && offset < OWN_HANDLE + 4) return;
        done();
        throw guest.crash(
          `offset ${hex(offset, 2)} of the Sound Manager's private globals (ExpandMem + $110) is not implemented, since ` +
            `no book says what it holds. The synthesizer at ${hex(code)} needs it: leave that out to use the built-in one`,
        );
      });
    },
    afterCall: ({ signature }) => (signature === Modifier ? done() : undefined),
    dropped: done,
  });
}
