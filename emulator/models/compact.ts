import { SonySound, type SoundBuffer } from "../../devices/sony-sound.ts";
import { PIXEL_TICKS, TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { ViaFlag } from "../../devices/via/via.ts";
import type { AddressRegion, BusDevice } from "../bus/address-map.ts";
import { AddressMode } from "./address-mode.ts";
import { type Board, OPEN_BUS, type SoundHardware, VIA_LINES } from "./board.ts";
import { INPUT_CARD, MB, type Model } from "./model.ts";

/** What the Plus and the SE have in common. */
export const COMPACT = {
  cpu: "68000",
  ticksPerCycle: 2,
  memoryWidth: 16,
  screen: { width: 512, height: 342 },
  romBase: 0x400000,
  ramSize: 4 * MB,
  ramSizes: [1 * MB, 2 * MB, 4 * MB],
  sound: "sony",
  channels: 1,
  via1: 0xefe1fe,
  // Main screen, overlay off, main sound buffer.
  via1PortA: { output: 0x68, direction: 0x7f },
  via2: 0,
  asc: 0,
  scc: { read: 0x9ffff8, write: 0xbffff9, level: 2 },
  egret: 0,
  inputCard: INPUT_CARD,
  has: {
    soundBuffer: true,
    builtInInput: false,
    waveTables: false,
    via2: false,
    realVia2: false,
    tickFromVia2: false,
    instructionCache: false,
    addressing32: false,
    mmuAddressing: false,
    slots: false,
    colorQuickDraw: false,
  },
} as const satisfies Partial<Model>;

const PA_VOLUME = 0x07;
const PA_MAIN_SOUND_BUFFER = 0x08;
const PA_OVERLAY = 0x10;
const PB_HORIZONTAL_BLANKING = 0x40;
const PB_SOUND_OFF = 0x80;

/** The uses of VIA pins that the SE gave up. */
interface Pins {
  readonly alternateBuffer: boolean;
  /** Without it, the first access to the ROM's own address ends the overlay. */
  readonly overlayPin: boolean;
  readonly blankingPin: boolean;
}

export function wireCompact(board: Board, { alternateBuffer, overlayPin, blankingPin }: Pins): SoundHardware {
  const { bus, scheduler } = board;
  const sound = new SonySound(bus.ram, board.monitor.probe("sound buffer"));
  const mode = new AddressMode(map);

  const via = board.via1({
    driveA(pins, tick) {
      sound.setVolume(pins & PA_VOLUME, tick);
      if (alternateBuffer) sound.selectBuffer(pins & PA_MAIN_SOUND_BUFFER ? sound.main : sound.alternate, tick);
      if (overlayPin) mode.setOverlay((pins & PA_OVERLAY) !== 0);
    },
    driveB: (pins, tick) => sound.setGate((pins & PB_SOUND_OFF) === 0, tick),
    readB: (now) => (blankingPin && now % TICKS_PER_SAMPLE < PIXEL_TICKS ? 0xff & ~PB_HORIZONTAL_BLANKING : 0xff),
    pb6Period: blankingPin ? TICKS_PER_SAMPLE : Infinity,
  });
  board.wireTick(via);

  const guard = (buffer: SoundBuffer): void => {
    bus.beforeWrite(buffer.start, buffer.end, (address, length) => {
      scheduler.fireDue();
      sound.beforeWrite(buffer, address, length, bus.clock.now);
    });
  };
  guard(sound.main);
  if (alternateBuffer) guard(sound.alternate);

  const io: AddressRegion[] = [
    {
      start: 0xe80000,
      end: 0xf00000,
      target: { device: evenBytes(board.connect("VIA1", via, VIA_LINES)), timing: "vpa" },
    },
    { start: 0xe00000, end: 0xe80000, target: board.inputCardSocket(via) },
    { start: 0x580000, end: 0x600000, target: board.notEmulated("SCSI controller") },
    { start: 0x800000, end: 0xc00000, target: board.scc(COMPACT.scc) },
    { start: 0xc00000, end: 0xe00000, target: board.notEmulated("floppy controller (IWM)") },
  ];

  function map(): void {
    const memory: AddressRegion[] = mode.overlay
      ? [
          { start: 0x000000, end: 0x100000, target: "rom" },
          {
            start: 0x400000,
            end: 0x500000,
            target: "rom",
            onAccess: overlayPin ? undefined : () => mode.setOverlay(false),
          },
          { start: 0x600000, end: 0x800000, target: "ram" },
        ]
      : [
          { start: 0x000000, end: 0x400000, target: "ram" },
          { start: 0x400000, end: 0x500000, target: "rom" },
        ];
    bus.map({ addressMask: 0xffffff, regions: [...memory, ...io], otherwise: OPEN_BUS });
  }

  map();
  return { name: "sound buffer", source: sound, interrupts: via.interrupts, flag: ViaFlag.CA1 };
}

/** The VIA hangs on the upper half of the data bus. */
function evenBytes(device: BusDevice): BusDevice {
  return {
    read: (offset) => (offset & 1 ? 0xff : device.read(offset)),
    peek: (offset) => (offset & 1 ? 0xff : device.peek(offset)),
    write(offset, byte) {
      if ((offset & 1) === 0) device.write(offset, byte);
    },
  };
}
