import { ByteWriter } from "../../emulator/media/bytes.ts";

export const JMP_ABSOLUTE = 0x4ef9;

/** The code of a resource that stands for a routine in the ROM. */
export const jumpTo = (address: number): Uint8Array => new ByteWriter().u16(JMP_ABSOLUTE).u32(address).finish();
