import { i32, ptr } from "../../emulator/media/fields.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { FRACT_ONE, toLong } from "../utilities/fixed-point.ts";
import { installArithmeticPackages } from "./arithmetic.ts";
import { installBinaryDecimalPackage } from "./binary-decimal.ts";
import { extended } from "./formats.ts";

export const saneRoutines = {
  X2Fix: pascal("X2Fix", [arg("x", ref(extended))], i32, { trap: 0xa844 }),
  X2Frac: pascal("X2Frac", [arg("x", ref(extended))], i32, { trap: 0xa846 }),
};

/** For a result that is longer than a long, the caller puts its address where the result would go. */
const Fix2X = pascal("Fix2X", [arg("x", i32)], ptr, { trap: 0xa843 });
const Frac2X = pascal("Frac2X", [arg("x", i32)], ptr, { trap: 0xa845 });
const RESULT_OFFSET = 8;

export function installSaneTraps(guest: Guest): void {
  const { traps, bus } = guest;
  const widening =
    (one: number) =>
    (x: number): number => {
      const result = bus.read32(guest.sp + RESULT_OFFSET);
      extended.write(bus, result, x / one);
      return result;
    };
  traps.installAll(saneRoutines, { X2Fix: (x) => toLong(x * ONE), X2Frac: (x) => toLong(x * FRACT_ONE) });
  traps.install(Fix2X, widening(ONE));
  traps.install(Frac2X, widening(FRACT_ONE));
  installArithmeticPackages(guest);
  installBinaryDecimalPackage(guest);
}
