// Sounds that only code given with --with can make sense of. They go to the Sound Manager as they are stored.

import { viewOf } from "../../emulator/media/bytes.ts";
import { fourCCText } from "../../emulator/media/mac-roman.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { UnknownCodec } from "../../sound-manager/codecs/codecs.ts";
import { kSoundDecompressor } from "../../sound-manager/components/constants.ts";
import type { FoundSound, SoundEntry } from "../../sound-manager/files/find-sounds.ts";
import { readLists } from "../../sound-manager/files/snd-resource.ts";

const FIRST_DEVELOPER_ID = 0x100;
/** A mapped 'snth' ID is the plain one plus a multiple of this. */
const ID_RANGE = 0x800;

function decompresses({ type, data }: Resource, format: string): boolean {
  if (type !== "thng" || data.length < 8) return false;
  const [componentType, componentSubType] = [0, 4].map((at) => fourCCText(viewOf(data).getUint32(at)));
  return componentType === kSoundDecompressor && componentSubType === format;
}

/** Has an entry that names one of the `extensions`, or needs one as its decompressor, read as having no samples. */
export function leaveToGuest(entry: SoundEntry, extensions: readonly Resource[]): SoundEntry {
  const isGiven = (id: number): boolean =>
    extensions.some((resource) => resource.type === "snth" && resource.id % ID_RANGE === id % ID_RANGE);
  const read = (): FoundSound => {
    const { id, name, file } = entry;
    const resource = entry.resource();
    const stored = { id, name, file, resource, sampled: null, warnings: [] };
    const synths = resource === null ? [] : readLists(resource).synths;
    if (synths.some((synth, index) => (index > 0 || synth.id >= FIRST_DEVELOPER_ID) && isGiven(synth.id)))
      return stored;
    try {
      return entry.read();
    } catch (error) {
      if (error instanceof UnknownCodec && extensions.some((given) => decompresses(given, error.format))) return stored;
      throw error;
    }
  };
  return extensions.length === 0 ? entry : { ...entry, read };
}
