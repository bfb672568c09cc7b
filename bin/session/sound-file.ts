import { extname } from "node:path";
import { concat, RAW8, SOWT16, sampledSound } from "../../roms-free/host/entries/media.ts";
import { createOutput } from "../files/output.ts";
import {
  createSoundOutput,
  FORMATS_BY_EXTENSION,
  isAudioKind,
  type SoundOutput,
  saveSound,
} from "../files/sound-output.ts";
import { statIfAny } from "../files/source.ts";
import { note } from "../terminal.ts";

/** A pipe cannot be rewound, so this many bytes are held back, in the hope of a header that has the true length. */
const HELD_FOR_A_PIPE = 8 << 20;

export interface TapFormat {
  readonly rate: number;
  readonly channels: number;
}

/** The file of `-o`, whose format need not be known until its first samples come. */
export class SoundFile {
  private output: SoundOutput | undefined;
  private readonly held: (Uint8Array | Int16Array)[] = [];
  private room: number;

  constructor(
    private readonly path: string,
    private readonly sampleSize: 8 | 16,
    private readonly inputs: string[],
  ) {
    this.room = path === "-" ? HELD_FOR_A_PIPE : 0;
    // A name that cannot be written should fail before the run. Trying a FIFO, though, would end it for its reader.
    if (!statIfAny(path)?.isFIFO()) createOutput(path, inputs).discard();
    const extension = extname(path).toLowerCase();
    if (extension !== "" && !isAudioKind(FORMATS_BY_EXTENSION[extension])) {
      note(`${path} will be a WAV: -o writes WAV, or AIFF if the name ends in .aiff`);
    }
  }

  write(samples: Uint8Array | Int16Array, format: TapFormat): void {
    this.room -= samples.byteLength;
    if (this.room >= 0) this.held.push(samples.slice());
    else this.open(format).write(samples);
  }

  commit(format: TapFormat): void {
    if (this.output !== undefined || this.path !== "-") this.open(format).commit();
    else {
      const bytes = concat(this.held.map((block) => new Uint8Array(block.buffer)));
      saveSound(this.path, sampledSound({ ...format, codec: this.sampleSize === 8 ? RAW8 : SOWT16 }, bytes));
    }
  }

  private open({ rate, channels }: TapFormat): SoundOutput {
    if (this.output === undefined) {
      this.output = createSoundOutput(this.path, { rate, channels, sampleSize: this.sampleSize }, this.inputs);
      for (const block of this.held.splice(0)) this.output.write(block);
    }
    return this.output;
  }
}
