// The Apple Desktop Bus as games ask about it: a keyboard and a mouse. Input does not come through it,
// so a service routine is kept and never called.

import { i16, ptr, u8 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";
import { hasADB } from "../utilities/gestalt.ts";

const [KEYBOARD, MOUSE] = [2, 3];
const DEVICES = [
  { devType: 2, origADBAddr: KEYBOARD },
  { devType: 1, origADBAddr: MOUSE },
];
/** A command has an address in its top four bits, one of these, and a register's number. */
const [LISTEN, TALK] = [0x08, 0x0c];
const registerAt = (address: number, number: number): number => (address << 4) | number;
/** In register 3: no exceptional event, and service requests enabled. */
const AT_REST = 0x6000;
const FAILED = -1;

const ADBDataBlock = record({ devType: u8, origADBAddr: u8, dbServiceRtPtr: ptr, dbDataAreaAddr: ptr });
const ADBSetInfoBlock = record({ dbServiceRtPtr: ptr, dbDataAreaAddr: ptr });
const ADBOpBlock = record({ dataBuffPtr: ptr, opServiceRtPtr: ptr, opDataAreaPtr: ptr });
const info = [arg("info", ref(ADBDataBlock)), arg("which", u8)] as const;
const command = arg("command", u8);

// biome-ignore format: one line for each routine
const routines = {
  CountADBs: inRegisters("CountADBs", [], i16, {}, { trap: 0xa077 }),
  GetIndADB: inRegisters("GetIndADB", info, i16, { info: "a0", which: "d0" }, { trap: 0xa078 }),
  GetADBInfo: inRegisters("GetADBInfo", info, osErr, { info: "a0", which: "d0" }, { trap: 0xa079 }),
  SetADBInfo: inRegisters("SetADBInfo", [arg("info", ref(ADBSetInfoBlock)), arg("which", u8)], osErr, { info: "a0", which: "d0" }, { trap: 0xa07a }),
  ADBOp: inRegisters("ADBOp", [arg("pb", ref(ADBOpBlock)), command], osErr, { pb: "a0", command: "d0" }, { trap: 0xa07c }),
};
const Completion = inRegisters(
  "ADB completion routine",
  [arg("buffer", ptr), arg("routine", ptr), arg("data", ptr), command],
  undefined,
  { buffer: "a0", routine: "a1", data: "a2", command: "d0" },
);

export function installADBTraps(guest: Guest): void {
  const { bus } = guest;
  guest.traps.given(hasADB(guest), "needs an Apple Desktop Bus").installTable(routines, () => {
    /** The keyboard's register 2 has its lights, all off. Register 3 names a device. */
    const registers = new Map([
      [registerAt(KEYBOARD, 2), 0xffff],
      ...DEVICES.map(({ devType, origADBAddr: at }) => [registerAt(at, 3), AT_REST | (at << 8) | devType] as const),
    ]);
    const services = DEVICES.map(() => ({ dbServiceRtPtr: 0, dbDataAreaAddr: 0 }));
    function describe(address: number, device: (typeof DEVICES)[number] | undefined): number {
      if (device) ADBDataBlock.write(bus, address, { ...device, ...services[DEVICES.indexOf(device)] });
      return device?.origADBAddr ?? FAILED;
    }
    return {
      CountADBs: () => DEVICES.length,
      GetIndADB: ({ address }, index) => describe(address, DEVICES[index - 1]),
      GetADBInfo: ({ address }, at) => Math.min(OSErr.noErr, describe(address, DEVICES[at - KEYBOARD])),
      SetADBInfo({ address }, at): number {
        if (!DEVICES[at - KEYBOARD]) return FAILED;
        services[at - KEYBOARD] = ADBSetInfoBlock.copy(bus, address);
        return OSErr.noErr;
      },
      ADBOp({ dataBuffPtr: buffer, opServiceRtPtr: routine, opDataAreaPtr: data }, byte): number {
        const register = byte & ~TALK;
        const value = registers.get(register);
        if ((byte & TALK) === LISTEN && value !== undefined) {
          registers.set(register, (bus.read8(buffer + 1) << 8) | bus.read8(buffer + 2));
        }
        if ((byte & TALK) === TALK && buffer !== 0) {
          guest.writeBlock(buffer, value === undefined ? Uint8Array.of(0) : Uint8Array.of(2, value >> 8, value));
        }
        if (routine !== 0) guest.asInterrupt(() => guest.call(Completion, routine, buffer, routine, data, byte));
        return OSErr.noErr;
      },
    };
  });
}
