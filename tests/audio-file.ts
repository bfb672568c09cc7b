import { concat } from "../emulator/media/bytes.ts";
import { audioFileBlocks } from "../sound-manager/files/audio-files.ts";

export const audioFileBytes = (...what: Parameters<typeof audioFileBlocks>) => concat(audioFileBlocks(...what));
