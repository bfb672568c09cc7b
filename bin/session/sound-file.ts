import { extname } from "node:path";
import { concat, InputError, RAW8, SOWT16, sampledSound } from "../../roms-free/host/entries/media.ts";
import { checkOutput, isStandardOutput } from "../files/output.ts";
import { FORMATS_BY_EXTENSION, isAudioKind, saveSound } from "../files/sound-output.ts";
import type { SoundOutput } from "../files/sound-stream.ts";
import { createSoundOutput } from "../files/sound-stream.ts";
import { note, printable } from "../terminal.ts";

/** A pipe cannot be rewound, so this many bytes are held back, in the hope of a header that has the true length. */
const HELD_FOR_A_PIPE = 8 << 20;

/** Names that promise another format, which no program would then find in the file. */
const OTHER_FORMATS = /^\.(flac|mp[234]|m4a|aac|og[ag]|opus|wma|webm|mov|caf|au|voc|w64|raw|pcm|sd2|midi?)$/;

export interface TapFormat {
  readonly rate: number;
  readonly channels: number;
}

/** The file of `-o`, whose format need not be known until its first samples come. */
export class SoundFile {
  private output: SoundOutput | undefined;
  private readonly held: (Uint8Array | Int16Array)[] = [];
  private readonly toPipe: boolean;
  private room: number;

  constructor(
    private readonly path: string,
    private readonly sampleSize: 8 | 16,
  ) {
    this.toPipe = isStandardOutput(path);
    this.room = this.toPipe ? HELD_FOR_A_PIPE : 0;
    checkOutput(path);
    const extension = extname(path).toLowerCase();
    const format = FORMATS_BY_EXTENSION[extension];
    if (extension === "" || isAudioKind(format)) return;
    if (format !== undefined || OTHER_FORMATS.test(extension)) {
      const wayOut = `end the name in .wav or .aiff, and make the ${extension} with ${format ? "macsnd convert" : "ffmpeg or sox"}`;
      throw new InputError(printable(`cannot write ${path}: -o writes WAV or AIFF; ${wayOut}`));
    }
    note(`${path} will be a WAV: -o writes WAV, or AIFF if the name ends in .aiff`);
  }

  write(samples: Uint8Array | Int16Array, format: TapFormat): void {
    this.room -= samples.byteLength;
    if (this.room >= 0) this.held.push(samples.slice());
    else this.open(format).write(samples);
  }

  commit(format: TapFormat): void {
    if (this.output !== undefined || !this.toPipe) this.open(format).commit();
    else {
      const bytes = concat(this.held.map((block) => new Uint8Array(block.buffer)));
      saveSound(this.path, sampledSound({ ...format, codec: this.sampleSize === 8 ? RAW8 : SOWT16 }, bytes));
    }
  }

  private open({ rate, channels }: TapFormat): SoundOutput {
    if (this.output === undefined) {
      this.output = createSoundOutput(this.path, { rate, channels, sampleSize: this.sampleSize });
      for (const block of this.held.splice(0)) this.output.write(block);
    }
    return this.output;
  }
}
