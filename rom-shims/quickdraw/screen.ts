import { MB } from "../../emulator/models/model.ts";
import type { Guest } from "../kernel/guest.ts";
import type { TableInstaller } from "../kernel/traps.ts";
import { QuickDrawGlobals } from "./records.ts";

const MAIN_SCREEN_FROM_TOP = 0x5900;
const ALTERNATE_BELOW_MAIN = 0x8000;
export const DOTS_PER_INCH = 72;

/** The colour models' screen lies in RAM, and 300 KB of it would be too much of a single megabyte. */
export const deepestScreen = ({ model, ramSize }: Guest): number => (model.has.colorQuickDraw && ramSize > MB ? 8 : 1);

export const colorTraps = ({ traps, model }: Guest): TableInstaller =>
  traps.given(model.has.colorQuickDraw, "needs Color QuickDraw");

/** Of a compact Mac. */
export const alternateScreenBase = ({ ramSize }: Guest): number =>
  ramSize - MAIN_SCREEN_FROM_TOP - ALTERNATE_BELOW_MAIN;

/** Gives the screen its memory. A compact Mac's lies above `top`, a colour screen below. Returns what is left as the top. */
export function startScreen(guest: Guest, top: number): number {
  const { screen, has } = guest.model;
  const ScreenRow = screen.width / 8;
  const size = ScreenRow * screen.height * deepestScreen(guest);
  const ScrnBase = has.colorQuickDraw ? top - size : guest.ramSize - MAIN_SCREEN_FROM_TOP;
  const globals = { ScrnBase, ScreenRow, ScrVRes: DOTS_PER_INCH, ScrHRes: DOTS_PER_INCH };
  guest.unnoticed(() => Object.assign(QuickDrawGlobals.in(guest.bus), globals));
  return Math.min(top, ScrnBase);
}
