import { tmpdir } from "node:os";
import {
  type Codec,
  type CodeKind,
  canHold,
  codecFor,
  convertSound,
  type FoundSound,
  holdsElf,
  InputError,
  pascalBytes,
  pcmFor,
  placeOf,
  RAW8,
  readAll,
  readPascalString,
  type SampledSound,
  soundEntries,
  TWOS16,
} from "../../roms-free/host/entries/media.ts";
import {
  aResourceID,
  type CommonOptions,
  choiceFrom,
  codeKindOption,
  encodingOption,
  integerFrom,
  newCommand,
} from "../command.ts";
import { CODECS, parseCodec, parseRate } from "../convert/spellings.ts";
import type { Input } from "../files/input.ts";
import { openInput } from "../files/input.ts";
import { describeSound } from "../files/sound-description.ts";
import {
  type FileFormat,
  FORMATS_BY_EXTENSION,
  isAudioKind,
  naturalCodec,
  outputFormatOf,
  saveSnd,
  saveSound,
} from "../files/sound-output.ts";
import { noteWarnings, type SoundChoice, samplesOf, soundsIn } from "../files/sounds.ts";
import { Spool } from "../files/spool.ts";
import { about } from "../files/system-errors.ts";
import { note, printable, printJson } from "../terminal.ts";

interface ConvertOptions extends CommonOptions {
  id?: number;
  name?: string;
  encoding?: string;
  codec?: string;
  rate?: number;
  channels?: number;
  format?: FileFormat;
  as?: CodeKind;
}

const FORMATS = [...new Set(Object.values(FORMATS_BY_EXTENSION))];
/** A 'snd ' holds its rate as 16.16 bits. */
const MAX_SND_RATE = 65535;
const CD_RATE = 44_100;

function chooseCodec(name: string, format: FileFormat, from: Codec): Codec {
  const own = from.compressed ? 16 : Math.min(from.sampleSize, isAudioKind(format) ? 32 : 16);
  const bits = { pcm: own, pcm8: 8, pcm16: 16, pcm24: 24, raw: 8, twos: 16, sowt: 16 }[name];
  if (bits === undefined) {
    const codec = codecFor(name);
    if (format === "wav" && !canHold("wav", codec))
      throw new InputError(`WAV cannot hold ${name}; write .aifc or .rsrc`);
    return codec;
  }
  if (format === "aifc" && (name === "raw" || name === "sowt")) return codecFor(name.padEnd(4), bits);
  if (isAudioKind(format)) return pcmFor(format, codecFor("twos", bits));
  if (bits > 16) throw new InputError("the Sound Manager plays 8 and 16 bits; choose pcm16");
  return bits === 8 ? RAW8 : TWOS16;
}

function convertFor(format: FileFormat, sound: SampledSound, options: ConvertOptions): SampledSound {
  let { rate = sound.rate, channels = sound.channels } = options;
  const codec =
    options.codec === undefined ? naturalCodec(format, sound.codec) : chooseCodec(options.codec, format, sound.codec);
  if (format === "wav") {
    // WAV holds whole rates only, and resampling to the one that it will state keeps the pitch exact.
    if (options.rate !== undefined && rate !== sound.rate) rate = Math.round(rate);
  } else if (!isAudioKind(format) && options.rate === undefined && rate > MAX_SND_RATE) {
    note(`a 'snd ' cannot hold ${rate} Hz, so it is resampled to ${CD_RATE} Hz`);
    rate = CD_RATE;
  }
  if (channels > 2 && (!isAudioKind(format) || codec.framesPerPacket > 1)) {
    note(`the ${channels} channels are mixed down to stereo`);
    channels = 2;
  }
  return convertSound(sound, { codec, rate, channels });
}

/** --id and --name choose among resources. Where there is only one sound, they label the one that is made. */
function chooseSound(input: Input, labelsOutput: boolean, { id, name }: ConvertOptions): FoundSound {
  const choice: SoundChoice = {
    id: id === undefined ? undefined : [id],
    name: name === undefined ? undefined : [name],
  };
  const entries = soundEntries(input);
  const chosen = soundsIn(input, entries.length === 1 && labelsOutput ? {} : choice, entries);
  if (chosen.sounds.length > 1) {
    const count = chosen.sounds.length;
    throw new InputError(
      printable(
        `${input.path}: ${count} sounds match; choose one with --id or --name, or take them all with "macsnd extract"`,
      ),
    );
  }
  noteWarnings(chosen);
  return chosen.sounds[0];
}

async function convert(from: string, to: string, options: ConvertOptions): Promise<void> {
  const format = options.format ?? outputFormatOf(to);
  const input = openInput(from, options.encoding);
  if (options.as !== undefined || input.files.some(holdsElf))
    return (await import("../files/code.ts")).convertCode(input, to, format, options);
  const found = chooseSound(input, !isAudioKind(format), options);
  const id = isAudioKind(format) ? undefined : (options.id ?? found.id ?? undefined);
  const name = isAudioKind(format) ? undefined : (options.name ?? found.name ?? undefined);
  const stored = name && readPascalString(pascalBytes(name), 0);
  if (stored !== name?.normalize("NFC"))
    note(`a resource's name is 255 characters of Mac OS Roman, so it is "${stored}"`);
  const save = { format, id, name };

  let sampled = found.sampled;
  const unchanged = [options.codec, options.rate, options.channels].every((option) => option === undefined);
  if (!isAudioKind(format) && found.resource !== null && found.warnings.length === 0 && unchanged) {
    saveSnd(to, format, readAll(found.resource), save);
  } else {
    const warnings: string[] = [];
    const samples = await samplesOf(found, warnings, new Spool(tmpdir()));
    for (const warning of warnings) note(`${placeOf(found)}: ${warning}`);
    sampled = about(`cannot write ${to}`, () => convertFor(format, samples, options));
    saveSound(to, sampled, save);
  }
  if (options.json) printJson({ sounds: [{ ...describeSound({ ...found, sampled }), file: to }] });
}

export const command = newCommand(
  "convert",
  "convert a sound to or from WAV, AIFF, AIFF-C and 'snd ', or pack code as a resource",
  [
    "convert Sounds.rsrc boing.wav --id 128",
    "convert voice.wav voice.aifc --codec MAC3 --rate 22k",
    "convert boing.wav Boing.bin --codec pcm8 --rate 22k --channels 1 --id 9000 --name Boing",
    "convert echo.elf Echo.rsrc --as modifier --id 300",
  ],
)
  .argument("<in>", "a file in any format or container, or - for standard input")
  .argument("<out>", `the file to write or replace (${Object.keys(FORMATS_BY_EXTENSION).join(" ")}), or -`)
  .option("--codec <codec>", `${CODECS.join(", ")} (default: as it is, or else PCM)`, parseCodec)
  .option("--rate <hz>", "sample rate; 22k and 11k are the Macintosh's own", parseRate)
  .option("--channels <n>", "mix down or copy up to this many channels", integerFrom(1, 8))
  .option("--id <n>", "the 'snd ' resource to take, and the ID of the one that is made", aResourceID)
  .option("--name <name>", "the sound to take, and the name of the 'snd ' that is made")
  .addOption(codeKindOption("pack an ELF file or bare code as a resource of this kind"))
  .addOption(encodingOption())
  .option("--format <format>", `${FORMATS.join(", ")} (default: by the extension)`, choiceFrom(FORMATS))
  .action(convert);
