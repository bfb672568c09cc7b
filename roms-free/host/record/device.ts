// What the command has to know of an input device beyond what the Sound Input Manager's routines tell.

import { InputError } from "../../../emulator/errors.ts";
import { fromFixed } from "../../../emulator/media/fixed.ts";
import type { Fork } from "../../../rom-shims/files/forks.ts";
import { findCodec, RAW8 } from "../../../sound-manager/codecs/codecs.ts";
import type { StoredFormat } from "../../../sound-manager/files/sound.ts";
import { NOT_COMPRESSED } from "../../../sound-manager/input/format.ts";
import type { Mac } from "../mac.ts";

const FILE_NAME = "Recording";

/** The device that is recorded from unless another is named, and whether its driver comes with the hardware. */
export function defaultDevice({ system, machine }: Mac): { name: string; builtIn: boolean } | undefined {
  const { devices } = system.input;
  const own = Number(machine.model.has.builtInInput) + Number(machine.hasInputCard);
  const device = devices.at(-1);
  return device && { name: device.name, builtIn: devices.length === own };
}

/** What an open device will produce. `device` is its name for messages. */
export function deviceFormat({ system }: Mac, inRefNum: number, device: string): StoredFormat {
  const driver = system.input.device(inRefNum);
  driver.dataRate(); // refuses a format that cannot be, such as no channels
  const { compressionType: type, ...format } = driver.format();
  const sampleSize = 8 * Math.ceil(format.sampleSize / 8);
  const offsetBinary = type === NOT_COMPRESSED && sampleSize === 8 && !driver.tryQuery("twos");
  const codec = offsetBinary ? RAW8 : findCodec(type === NOT_COMPRESSED ? "twos" : type, sampleSize);
  if (!codec) {
    throw new InputError(`${device} produces ${sampleSize}-bit ${JSON.stringify(type)}, for which there is no codec`);
  }
  return { codec, channels: format.numChannels, rate: fromFixed(format.sampleRate) };
}

/** Puts a file on the guest's disk to record to, and returns its reference number. */
export function openForRecording({ system }: Mac, data: Fork): number {
  const { files } = system.toolbox;
  files.mount(FILE_NAME, { data });
  return files.open(FILE_NAME, { write: true });
}
