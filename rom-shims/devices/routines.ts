import { i16, ptr } from "../../emulator/media/fields.ts";
import { osErr } from "../kernel/os-errors.ts";
import { type ArgumentType, arg, ref } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";
import { CntrlParam, IOParam, IOTrapBits } from "./records.ts";

/** A routine that takes a parameter block in A0. */
export const withBlock = <Given, Received>(name: string, block: ArgumentType<Given, Received>, trap: number) =>
  inRegisters(name, [arg("pb", block)], osErr, { pb: "a0" }, { trap });

const io = ref(IOParam);
const control = ref(CntrlParam);
const { async, immediate } = IOTrapBits;
const refNum = arg("refNum", i16);

/** The first four serve files as well as drivers. */
export const deviceRoutines = {
  PBOpen: withBlock("Open", io, 0xa000),
  PBClose: withBlock("Close", io, 0xa001),
  PBRead: withBlock("Read", io, 0xa002),
  PBWrite: withBlock("Write", io, 0xa003),
  PBControl: withBlock("Control", control, 0xa004),
  PBStatus: withBlock("Status", control, 0xa005),
  PBKillIO: withBlock("KillIO", io, 0xa006),

  PBReadAsync: withBlock("Read", io, 0xa002 | async),
  PBWriteAsync: withBlock("Write", io, 0xa003 | async),
  PBControlAsync: withBlock("Control", control, 0xa004 | async),
  PBStatusAsync: withBlock("Status", control, 0xa005 | async),
  PBReadImmed: withBlock("Read", io, 0xa002 | immediate),
  PBWriteImmed: withBlock("Write", io, 0xa003 | immediate),
  PBControlImmed: withBlock("Control", control, 0xa004 | immediate),
  PBStatusImmed: withBlock("Status", control, 0xa005 | immediate),

  DriverInstall: inRegisters(
    "DrvrInstall",
    [arg("driver", ptr), refNum],
    osErr,
    { driver: "a0", refNum: "d0" },
    { trap: 0xa03d, interruptSafe: false },
  ),
  DriverRemove: inRegisters("DrvrRemove", [refNum], osErr, { refNum: "d0" }, { trap: 0xa03e, interruptSafe: false }),
};
