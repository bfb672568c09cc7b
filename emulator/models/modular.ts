import type { Via } from "../../devices/via/via.ts";
import type { AddressRegion, Port } from "../bus/address-map.ts";
import { AddressMode } from "./address-mode.ts";
import { type Board, OPEN_BUS } from "./board.ts";

/** The bytes that each chip has, at its offset from $50F00000. */
export const CHIP_SIZE = 0x2000;

export type Chips = readonly (readonly [offset: number, port: Port])[];

export interface Decoder {
  /** The chips repeat every so many bytes. */
  readonly ioSize: number;
  /** The first access to the ROM at its own address ends the overlay. */
  readonly romEndsOverlay: boolean;
}

/** The address map of the II and its 32-bit successors. */
export class ModularMap {
  readonly mode = new AddressMode(() => this.map(), true);
  private chips: Chips = [];
  private card: Port = OPEN_BUS;

  constructor(
    private readonly board: Board,
    private readonly decoder: Decoder,
  ) {}

  /** For a machine whose MMU makes the 24-bit map. */
  static behindMmu(board: Board): ModularMap {
    const map = new ModularMap(board, { ioSize: 0x40000, romEndsOverlay: true });
    board.onAddressMode((bits32) => map.mode.setBits32(bits32));
    return map;
  }

  populate(via1: Via, chips: Chips): void {
    this.chips = chips;
    this.card = this.board.inputCardSocket(via1);
    this.map();
  }

  private map(): void {
    const { mode, card, decoder } = this;
    const low = mode.overlay ? "rom" : "ram";
    const onAccess = mode.overlay && decoder.romEndsOverlay ? () => mode.setOverlay(false) : undefined;
    const io = (base: number, size: number): AddressRegion[] =>
      this.chips.map(([offset, target]) => {
        return { start: base + offset, end: base + offset + CHIP_SIZE, ignored: size - decoder.ioSize, target };
      });
    const regions: AddressRegion[] = mode.bits32
      ? [
          { start: 0x00000000, end: 0x40000000, target: low },
          { start: 0x40000000, end: 0x50000000, target: "rom", onAccess },
          ...io(0x50000000, 0x1000000),
          { start: 0xfe000000, end: 0xff000000, target: card },
        ]
      : [
          { start: 0x000000, end: 0x800000, target: low },
          { start: 0x800000, end: 0x900000, target: "rom", onAccess },
          ...io(0xf00000, 0x100000),
          { start: 0xe00000, end: 0xf00000, target: card },
        ];
    this.board.bus.map({ addressMask: mode.bits32 ? 0xffffffff : 0xffffff, regions });
  }
}

/** Where the II, the IIci and both LCs have their disk controllers. */
export function diskChips(board: Board, floppy: string): Chips {
  const scsi = board.notEmulated("SCSI controller");
  return [
    [0x06000, scsi],
    [0x10000, scsi],
    [0x12000, scsi],
    [0x16000, board.notEmulated(`floppy controller (${floppy})`)],
  ];
}
