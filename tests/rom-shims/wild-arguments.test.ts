import fc from "fast-check";
import { GuestError } from "macsnd";
import { expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { resourcesInImage } from "../../roms-free/68k/image.ts";
import { long, machine, ramp, trapWords } from "./fixtures.ts";
import { image } from "./process/console.image.ts";

/** The sound, speech and component traps have tests of their own. */
const isSound = (word: number) => (word >= 0xa800 && word <= 0xa808) || word === 0xa82a || word === 0xa9c8;
const [EXIT_TO_SHELL, SHUT_DOWN] = [0xa9f4, 0xa895];
const [SAVE_SP, RESTORE_SP] = [0x2c4f, 0x2e4e];

function runningApplication() {
  const parts = machine();
  parts.mac.start("Console", resourcesInImage(image));
  parts.mac.idle({ seconds: 0.02 });
  parts.toolbox.Create("A", 0, "ours", "TEXT");
  return parts;
}

test("whatever its arguments, a trap returns or fails with a message", () => {
  const words = trapWords(runningApplication());
  const trap = fc.constantFrom(
    ...words.filter((word) => !isSound(word) && word !== EXIT_TO_SHELL && word !== SHUT_DOWN),
  );
  const value = fc.oneof({ arbitrary: fc.nat(15), weight: 6 }, { arbitrary: fc.integer(), weight: 1 });
  const call = fc.tuple(trap, fc.nat(3), fc.array(value, { minLength: 11, maxLength: 11 }));

  const outcomes = { returned: 0, failed: 0 };
  const property = fc.property(fc.array(call, { minLength: 40, maxLength: 40 }), (calls) => {
    const { mac, guest, toolbox, run } = runningApplication();
    const objects = [mac.newPtr(ramp(300)), mac.newPtr(300), mac.newHandle(ramp(40)), toolbox.NewEmptyHandle()];
    const pool = [
      0,
      1,
      2,
      3,
      26,
      -1,
      0x7fffffff,
      0x10001,
      0x7fff8000,
      toolbox.FSOpen("A"),
      toolbox.GetResource("CODE", 2),
    ];
    const meaning = (choice: number) => [...pool, ...objects, guest.bus.read32(0x9d6)][choice] ?? choice;
    try {
      for (const [word, flags, choices] of calls) {
        const [d0, a0, a1, ...stack] = choices.map((choice) => long(meaning(choice)));
        const loads = [0x203c, ...d0, 0x207c, ...a0, 0x227c, ...a1, ...stack.flatMap((each) => [0x2f3c, ...each])];
        const cancel = guest.loop.pauseAt(guest.now + TICKS_PER_SECOND, () => {
          throw guest.hang("a second is enough");
        });
        run(SAVE_SP, ...loads, word < 0xa800 ? word | (flags << 9) : word, RESTORE_SP);
        cancel();
        outcomes.returned++;
      }
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      outcomes.failed++;
    }
  });
  fc.assert(property, { seed: 68000, numRuns: 100, endOnFailure: true });
  expect(outcomes.returned).toBeGreaterThan(400);
  expect(outcomes.failed).toBeGreaterThan(10);
});
