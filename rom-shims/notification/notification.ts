import { bool, i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { BEEP_TICKS, SysBeep } from "../dialogs/routines.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg } from "../kernel/parameters.ts";
import { inRegisters, pascal } from "../kernel/signature.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";

const NMRec = record({
  qLink: ptr,
  qType: i16,
  nmFlags: i16,
  nmPrivate: i32,
  nmReserved: i16,
  nmMark: i16,
  nmIcon: ptr,
  nmSound: ptr,
  nmStr: ptr,
  nmResp: ptr,
  nmRefCon: i32,
});

const [nmType, nmTypErr] = [8, -299];
/** As a sound, the alert sound; as a response, removal from the queue. */
const STANDARD = 0xffffffff;
const MOST_REQUESTS = 256;
const request = [arg("nmReqPtr", ptr)] as const;
const Response = pascal("a notification's response procedure", request, undefined, { patience: Infinity });
const SndPlay = pascal("SndPlay", [arg("chan", ptr), arg("sndHdl", ptr), arg("async", bool)], osErr, { trap: 0xa805 });

export const notificationRoutines = {
  NMInstall: inRegisters("NMInstall", request, osErr, { nmReqPtr: "a0" }, { trap: 0xa05e }),
  NMRemove: inRegisters("NMRemove", request, osErr, { nmReqPtr: "a0" }, { trap: 0xa05f }),
};

/** Requests are carried out when the application next asks for an event. Their alerts dismiss themselves. */
export class NotificationManager {
  private readonly installed = new Set<number>();
  private readonly due = new Set<number>();

  readonly traps: Bodies<typeof notificationRoutines> = {
    NMInstall: (address) => {
      const { guest } = this.toolbox;
      if (NMRec.at(guest.bus, address).qType !== nmType) return nmTypErr;
      if (this.installed.add(address).size > MOST_REQUESTS) {
        throw guest.crash(`more than ${MOST_REQUESTS} notifications were installed`);
      }
      this.due.add(address);
      return OSErr.noErr;
    },
    NMRemove: (address) => {
      this.due.delete(address);
      return this.installed.delete(address) ? OSErr.noErr : OSErr.qErr;
    },
  };

  constructor(
    private readonly toolbox: Managers,
    private readonly tell: (text: string) => void,
  ) {}

  reset(): void {
    this.installed.clear();
    this.due.clear();
  }

  /** The oldest request, if there is one. */
  notify(): Waiting | undefined {
    return this.due.size > 0 ? this.carryOut([...this.due][0]) : undefined;
  }

  private *carryOut(address: number): Waiting {
    const { guest } = this.toolbox;
    const { nmSound, nmStr, nmResp } = NMRec.copy(guest.bus, address);
    this.due.delete(address);
    if (nmSound === STANDARD) yield* guest.calling(SysBeep, undefined, BEEP_TICKS);
    else if (nmSound !== 0) yield* guest.calling(SndPlay, undefined, 0, nmSound, false);
    if (nmStr !== 0) this.tell(str255.read(guest.bus, nmStr));
    if (nmResp === STANDARD) this.installed.delete(address);
    else if (nmResp !== 0) yield* guest.calling(Response, nmResp, address);
  }
}
