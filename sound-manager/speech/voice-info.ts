// How applications find and describe voices.
import { i32 } from "../../emulator/media/fields.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { kFormantSynthCreator, kTextToSpeechVoiceType, soVoiceDescription, soVoiceFile } from "./constants.ts";
import { VoiceDescription, VoiceFileInfo, type VoiceSpec } from "./records.ts";
import { type SpeechVoice, VOICES } from "./voice/voices.ts";

/** On the start-up volume, in its root directory. */
const SYSTEM_FILE = { vRefNum: -1, parID: 2, name: "System" };

export function voiceSpecOf({ id }: SpeechVoice): Values<typeof VoiceSpec> {
  return { creator: kFormantSynthCreator, id };
}

/** NIL is the system default voice. */
export function findVoice(spec: View<typeof VoiceSpec>): SpeechVoice {
  if (spec.address === 0) return VOICES[0];
  const voice = VOICES.find(({ id }) => spec.creator === kFormantSynthCreator && spec.id === id);
  if (!voice) throw new ToolboxError(OSErr.voiceNotFound);
  return voice;
}

/** Script, language and region stay 0: Roman, English and the United States. */
function descriptionOf(guest: Guest, voice: SpeechVoice, length: number): Uint8Array {
  return guest.withLocal(VoiceDescription.size, (local) => {
    const { name, comment, gender, age } = voice;
    VoiceDescription.write(guest.bus, local, {
      length,
      voice: voiceSpecOf(voice),
      version: 1,
      name,
      comment,
      gender,
      age,
    });
    return guest.readBlock(local, length).slice();
  });
}

/** Fills in no more than `room` bytes. With a NIL `info` there is nothing to do: the voice exists. */
export function describeVoice(guest: Guest, voice: SpeechVoice, info: number, room: number): void {
  if (info === 0) return;
  if (room < i32.size) throw new ToolboxError(OSErr.paramErr);
  guest.writeBlock(info, descriptionOf(guest, voice, Math.min(room, VoiceDescription.size)));
}

export function getVoiceInfo(
  { guest, resources }: Toolbox,
  voice: SpeechVoice,
  selector: string,
  voiceInfo: number,
): void {
  if (selector !== soVoiceDescription && selector !== soVoiceFile) throw new ToolboxError(OSErr.siUnknownInfoType);
  if (voiceInfo === 0) throw new ToolboxError(OSErr.paramErr);
  if (selector === soVoiceDescription) {
    describeVoice(guest, voice, voiceInfo, VoiceDescription.at(guest.bus, voiceInfo).length);
    return;
  }
  // The resource is made when somebody first asks where it is, which keeps it out of every start-up.
  const { id, name } = voice;
  if (!resources.list(kTextToSpeechVoiceType).some((resource) => resource.id === id)) {
    const data = descriptionOf(guest, voice, VoiceDescription.size);
    resources.addToSystem([{ type: kTextToSpeechVoiceType, id, name, attributes: 0, data }]);
  }
  VoiceFileInfo.write(guest.bus, voiceInfo, { fileSpec: SYSTEM_FILE, resID: id });
}
