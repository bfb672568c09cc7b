import { Asc } from "../../devices/asc/asc.ts";
import { ViaFlag } from "../../devices/via/via.ts";
import type { Port, Region } from "../bus/address-map.ts";
import { ASC_CYCLE, ASC_LINES, type Board, type SoundHardware, VIA_LINES } from "./board.ts";

const VIA1_PA_MODEL_ID = 0x81;
const VIA1_PA_OVERLAY = 0x10;
const VIA2_PB_32_BIT = 0x08;
/** Low: a plug is in the sound jack, so software may play in stereo. */
const VIA2_PB_NO_PLUG = 0x40;
const VIA2_PB_TICK = 0x80;

/** The Macintosh II. It has no video of its own: the tick is VIA2's timer 1, and starts when software starts that. */
export function wireMacintoshII(board: Board): SoundHardware {
  let overlay = true;
  let mode32 = true;

  const via1 = board.via1({
    readA: () => VIA1_PA_MODEL_ID,
    driveA: (pins) => setMode((pins & VIA1_PA_OVERLAY) !== 0, mode32),
  });
  const via2 = board.via2({
    readB: () => 0xff & ~VIA2_PB_NO_PLUG,
    driveB(pins, tick) {
      via1.setLine("CA1", (pins & VIA2_PB_TICK) !== 0, tick);
      setMode(overlay, (pins & VIA2_PB_32_BIT) !== 0);
    },
  });
  const asc = new Asc((active, tick) => via2.setLine("CB1", !active, tick), board.monitor.probe("ASC"));

  // Each chip has $2000 bytes of a block that repeats every $20000.
  const scsi = board.notEmulated("SCSI controller");
  const chips: [offset: number, port: Port][] = [
    [0x14000, { device: board.connect("ASC", asc, ASC_LINES), timing: ASC_CYCLE }],
    [0x00000, { device: board.connect("VIA1", via1, VIA_LINES), timing: "e-clock" }],
    [0x02000, { device: board.connect("VIA2", via2, VIA_LINES), timing: "e-clock" }],
    [0x04000, board.notEmulated("serial controller (SCC)")],
    [0x06000, scsi],
    [0x10000, scsi],
    [0x12000, scsi],
    [0x16000, board.notEmulated("floppy controller (IWM)")],
  ];
  const card = board.inputCardSocket(via1);

  function io(base: number, ignored: number): Region[] {
    return chips.map(([offset, target]) => ({ start: base + offset, end: base + offset + 0x2000, ignored, target }));
  }

  function map(): void {
    const low = overlay ? "rom" : "ram";
    const regions: Region[] = mode32
      ? [
          { start: 0x00000000, end: 0x40000000, target: low },
          { start: 0x40000000, end: 0x50000000, target: "rom" },
          ...io(0x50000000, 0xfe0000),
          { start: 0xfe000000, end: 0xff000000, target: card },
        ]
      : [
          { start: 0x000000, end: 0x800000, target: low },
          { start: 0x800000, end: 0x900000, target: "rom" },
          ...io(0xf00000, 0x0e0000),
          { start: 0xe00000, end: 0xf00000, target: card },
        ];
    board.bus.map({ addressMask: mode32 ? 0xffffffff : 0xffffff, regions });
  }

  function setMode(newOverlay: boolean, newMode32: boolean): void {
    if (newOverlay === overlay && newMode32 === mode32) return;
    overlay = newOverlay;
    mode32 = newMode32;
    map();
  }

  map();
  return { name: "ASC", source: asc, interrupts: via2.interrupts, flag: ViaFlag.CB1 };
}
