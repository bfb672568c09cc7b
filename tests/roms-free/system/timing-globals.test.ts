import { boot } from "macsnd";
import { describe, expect, test } from "vitest";
import { MODEL_NAMES } from "../../../emulator/models/models.ts";
import { pascal } from "../../../rom-shims/kernel/signature.ts";
import { words } from "../../bytes.ts";

const TST = [0x4a10]; // TST.B (A0)

describe.each(MODEL_NAMES)("%s", (model) => {
  test.each([
    ["TimeDBRA", 0xd00, 0x1d4, []],
    ["TimeSCCDB", 0xd02, 0x1d8, TST],
    ["TimeVIADB", 0xcea, 0x1d4, TST],
  ])("a loop of %s turns takes a millisecond, or longer where video shares the RAM", (_, count, chip, poll) => {
    const mac = boot({ model, keep: false });
    // MOVEA.L chip,A0; MOVE.W count,D0; the loop; RTS
    const code = mac.newPtr(words(0x2078, chip, 0x3038, count, ...poll, 0x51c8, -2 - 2 * poll.length, 0x4e75));
    const { guest } = mac.system;
    const start = mac.seconds;
    guest.mask = 7;
    guest.call(pascal("the loop", []), code);
    const milliseconds = 1000 * (mac.seconds - start);
    expect(milliseconds).toBeGreaterThan(0.95);
    expect(milliseconds).toBeLessThan(guest.model.has.soundBuffer ? 1.65 : 1.15);
  });
});
