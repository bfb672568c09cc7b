import { V8Sound } from "../../devices/asc/v8-sound.ts";
import type { Chip } from "../../devices/chip.ts";
import { Dfac } from "../../devices/dfac.ts";
import { PseudoVia, SOUND_FLAG } from "../../devices/via/pseudo-via.ts";
import type { Port, Region } from "../bus/address-map.ts";
import { MEMORY_CYCLE } from "../bus/timing.ts";
import { ASC_CYCLE, ASC_LINES, type Board, OPEN_BUS, type SoundHardware, VIA_LINES } from "./board.ts";

const VIA1_PA_MODEL_ID = 0xd5;
const VIA2_PB_32_BIT = 0x08;
const A31 = 0x80000000;

/** The Macintosh LC. Its V8 decodes only A23-A0 and, in 32-bit mode, A31; and it ends the overlay by itself. */
export function wireLc(board: Board): SoundHardware {
  const { bus } = board;
  let overlay = true;
  let mode32 = false;

  const via1 = board.via1({ readA: () => VIA1_PA_MODEL_ID });
  board.wireTick(via1);
  const via2 = new PseudoVia(board.via2Requests(), (pins) => setMode(overlay, (pins & VIA2_PB_32_BIT) !== 0));
  const dfac = new Dfac(board.microphone);
  const sound = new V8Sound(dfac, (active, tick) => via2.setSoundLine(active, tick), board.monitor.probe("V8"));

  const scsi = board.notEmulated("SCSI controller");
  const chips: [start: number, port: Port][] = [
    [0xf14000, { device: board.connect("V8", sound, ASC_LINES), timing: ASC_CYCLE }],
    [0xf00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0xf26000, { device: board.connect("VIA2", via2, { shift: 0, mask: 0x1fff }), timing: MEMORY_CYCLE }],
    [0xf0e000, { device: board.connect("DFAC", egret(dfac, sound), { shift: 0, mask: 0 }), timing: "e-clock" }],
    [0xf04000, board.notEmulated("serial controller (SCC)")],
    [0xf06000, scsi],
    [0xf10000, scsi],
    [0xf12000, scsi],
    [0xf16000, board.notEmulated("floppy controller (SWIM)")],
    [0xf24000, board.notEmulated("video converter")],
  ];
  const io: Region[] = [
    ...chips.map(([start, target]) => ({ start, end: start + 0x2000, target })),
    { start: 0xe00000, end: 0xf00000, ignored: A31, target: board.inputCardSocket(via1) },
  ];

  function map(): void {
    const top = bus.ram.length;
    const regions: Region[] = [
      { start: 0x000000, end: top, target: overlay ? "rom" : "ram" },
      { start: 0xa00000, end: 0xe00000, target: "rom", onAccess: overlay ? () => setMode(false, mode32) : undefined },
      ...io,
      { start: top, end: 0xa00000, target: OPEN_BUS },
    ];
    bus.map({ addressMask: mode32 ? A31 + 0xffffff : 0xffffff, regions });
  }

  function setMode(newOverlay: boolean, newMode32: boolean): void {
    if (newOverlay === overlay && newMode32 === mode32) return;
    overlay = newOverlay;
    mode32 = newMode32;
    map();
  }

  map();
  return { name: "V8", source: sound, interrupts: via2.interrupts, flag: SOUND_FLAG };
}

/** A real LC asks its Egret microcontroller to set the DFAC. One register stands in for that conversation. */
function egret(dfac: Dfac, sound: V8Sound): Chip {
  return {
    // Play-through gives the V8 work to do.
    get nextEvent(): number {
      return sound.nextEvent;
    },
    catchUp: (now) => sound.catchUp(now),
    registerName: () => "SETTINGS",
    peek: () => dfac.settings,
    read: () => dfac.settings,
    write(_address, settings, now) {
      sound.catchUp(now);
      dfac.set(settings, now);
      sound.catchUp(now);
    },
  };
}
