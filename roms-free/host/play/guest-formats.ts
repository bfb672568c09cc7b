// Sounds that only code given in `with` can make sense of. They go to the Sound Manager as they are stored.

import { type ByteSource, fromBytes } from "../../../emulator/media/byte-source.ts";
import { viewOf } from "../../../emulator/media/bytes.ts";
import { fourCCText } from "../../../emulator/media/mac-roman.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import { UnknownCodec } from "../../../sound-manager/codecs/codecs.ts";
import { kSoundDecompressor } from "../../../sound-manager/components/constants.ts";
import { isAudioFile, readAudioFile } from "../../../sound-manager/files/audio-files.ts";
import type { SoundEntry } from "../../../sound-manager/files/find-sounds.ts";
import { parseSnd, readLists } from "../../../sound-manager/files/snd-resource.ts";
import type { StoredSound } from "./play-sound.ts";

const FIRST_DEVELOPER_ID = 0x100;
/** A mapped 'snth' ID is the plain one plus a multiple of this. */
const ID_RANGE = 0x800;

function decompresses({ type, data }: Resource, format: string): boolean {
  if (type !== "thng" || data.length < 8) return false;
  const [componentType, componentSubType] = [0, 4].map((at) => fourCCText(viewOf(data).getUint32(at)));
  return componentType === kSoundDecompressor && componentSubType === format;
}

type Reading = Pick<StoredSound, "sampled" | "warnings">;

/** A sound that names one of the `extensions`, or needs one as its decompressor, is read as having no samples. */
export function readUnlessGuests(
  resource: ByteSource | null,
  read: () => Reading,
  extensions: readonly Resource[],
): Reading {
  const isGiven = (id: number): boolean =>
    extensions.some((given) => given.type === "snth" && given.id % ID_RANGE === id % ID_RANGE);
  const unread = { sampled: null, warnings: [] };
  const synths = resource === null || extensions.length === 0 ? [] : readLists(resource).synths;
  if (synths.some((synth, index) => (index > 0 || synth.id >= FIRST_DEVELOPER_ID) && isGiven(synth.id))) return unread;
  try {
    return read();
  } catch (error) {
    if (error instanceof UnknownCodec && extensions.some((given) => decompresses(given, error.format))) return unread;
    throw error;
  }
}

export function leaveToGuest(entry: SoundEntry, extensions: readonly Resource[]): SoundEntry {
  const { id, name, file } = entry;
  const read: SoundEntry["read"] = () => {
    const resource = entry.resource();
    const isGuests = (format: string): boolean => extensions.some((given) => decompresses(given, format));
    return { id, name, file, resource, ...readUnlessGuests(resource, () => entry.read(isGuests), extensions) };
  };
  return extensions.length === 0 ? entry : { ...entry, read };
}

/** The bytes of a 'snd ', an AIFF or a WAV. */
export function storedSound(bytes: Uint8Array, extensions: readonly Resource[]): StoredSound {
  const data = fromBytes(bytes);
  const resource = isAudioFile(data) ? null : data;
  const read = (): Reading => {
    if (resource !== null) return parseSnd(resource);
    const { sound, warnings } = readAudioFile(data);
    return { sampled: sound, warnings };
  };
  return { ...readUnlessGuests(resource, read, extensions), resource, file: { data } };
}
