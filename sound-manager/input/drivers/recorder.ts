import type { View } from "../../../emulator/media/record.ts";
import type { IOParam } from "../../../rom-shims/devices/records.ts";
import { costs } from "../../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../../rom-shims/kernel/waiting.ts";
import { SIInterruptProc } from "../records.ts";
import type { CompressorChain } from "./compressor.ts";
import { type Encoder, encoderFor } from "./encoder.ts";
import { defaultSettings, type InputHardware, type InputSettings, MAX_BLOCK_SIZE } from "./hardware.ts";
import { peakLevels, Vox } from "./levels.ts";

/** What continuous recording can hold between two Reads: 1.5 s of 8-bit mono at 22 kHz. */
export const RING_SIZE = 0x8000;

/** Both the card's and the V8's interrupts are at or below this level. */
const INPUT_LEVEL = 2;

/** The time from starting the converter to stopping it, which may span many Reads. */
interface Take {
  readonly blockSize: number;
  readonly encode: Encoder;
  readonly vox: Vox;
  /** Blocks that have entered the ring, and that have left it. */
  captured: number;
  processed: number;
  /** Encoded bytes that no Read has had yet. */
  pending: Uint8Array;
}

/**
 * Serves Read requests. Every block goes from the FIFO to a ring in guest RAM, and from there, while there is a Read,
 * through the application's interrupt routine and the encoder to the application's buffer.
 */
export class Recorder {
  settings: InputSettings;
  /** Peaks of the latest block. */
  levels: number[] = [];
  /** The address of `RING_SIZE` bytes. */
  ring = 0;
  /** The component for `settings.compressionType`, if there is one. */
  compressor: CompressorChain | undefined;
  private readonly block = new Uint8Array(MAX_BLOCK_SIZE);
  private request: View<typeof IOParam> | undefined;
  private take: Take | undefined;
  private delivering = false;

  constructor(
    private readonly guest: Guest,
    private readonly hardware: InputHardware,
    private readonly ioDone: (result: number) => void,
  ) {
    this.settings = defaultSettings(hardware.capabilities);
  }

  get reading(): boolean {
    return this.request !== undefined;
  }

  *read(request: View<typeof IOParam>): Waiting {
    if (!this.take && this.hardware.claim) yield* this.hardware.claim();
    request.ioActCount = 0;
    this.request = request;
    if (!this.take) this.start();
    this.deliver();
  }

  /** Stops the converter, forgetting the Read in progress and whatever is in the ring. */
  stop(): void {
    this.request = undefined;
    if (!this.take) return;
    this.take = undefined;
    this.guest.masked(INPUT_LEVEL, () => this.hardware.stop(this.settings));
  }

  /** Stops, ends a Read in progress, and goes back to the default settings. */
  reset(): void {
    const { reading } = this;
    this.stop();
    this.settings = defaultSettings(this.hardware.capabilities);
    this.useCompressor(undefined);
    this.levels = [];
    this.hardware.adjust(this.settings);
    if (reading) this.ioDone(OSErr.abortErr);
  }

  useCompressor(chain: CompressorChain | undefined): void {
    this.compressor?.close();
    this.compressor = chain;
  }

  private start(): void {
    const { guest, hardware, settings } = this;
    const take: Take = {
      blockSize: hardware.blockSize(settings),
      encode: encoderFor(guest, settings, this.compressor),
      vox: new Vox(settings),
      captured: 0,
      processed: 0,
      pending: new Uint8Array(0),
    };
    this.take = take;
    guest.masked(INPUT_LEVEL, () => hardware.start(settings, () => this.capture(take)));
  }

  private slot(take: Take, block: number): number {
    return this.ring + ((block * take.blockSize) % RING_SIZE);
  }

  private capture(take: Take): void {
    const { guest, settings } = this;
    const block = this.block.subarray(0, take.blockSize);
    this.hardware.take(settings, block);
    if (settings.paused && !this.request) return;
    // Taking the block has paid for putting it in the ring, as storing it will for reading it there.
    guest.writeBlock(this.slot(take, take.captured++), block, costs.copyByte, 0);
    // A full ring loses its oldest block.
    take.processed = Math.max(take.processed, take.captured - RING_SIZE / take.blockSize);
    if (settings.metering || settings.voxRecord.on || settings.voxStop.on) {
      this.levels = peakLevels(block, settings);
      guest.pay(costs.clipSample, block.length / (settings.sampleSize / 8));
    }
    this.deliver();
  }

  /** A loop, not recursion, serves the Reads that completion routines start and the blocks that come meanwhile. */
  private deliver(): void {
    if (this.delivering) return;
    this.delivering = true;
    try {
      while (this.request && this.take) {
        const { request, take } = this;
        if (request.ioBuffer !== 0 && request.ioActCount >= request.ioReqCount) this.complete();
        else if (take.pending.length > 0 && !this.settings.paused) this.store(take, request);
        else if (take.processed < take.captured) this.process(take, request);
        else break;
      }
    } finally {
      this.delivering = false;
    }
  }

  private process(take: Take, request: View<typeof IOParam>): void {
    const { guest, settings } = this;
    const address = this.slot(take, take.processed++);
    const samples = guest.readBlock(address, take.blockSize, costs.copyByte, 0);
    const peak = Math.max(...peakLevels(samples, settings));
    if (settings.interruptRoutine !== 0) {
      const level = settings.metering ? peak : 0;
      guest.call(SIInterruptProc, settings.interruptRoutine, request.ioMisc, address, level, take.blockSize);
    }
    if (this.take !== take || settings.paused) return;
    const verdict = take.vox.judge(peak, take.blockSize);
    if (verdict === "keep") take.pending = take.encode(samples);
    else if (verdict === "stop") {
      this.stop();
      this.ioDone(OSErr.noErr);
    }
  }

  private store(take: Take, request: View<typeof IOParam>): void {
    const { ioBuffer, ioActCount, ioReqCount } = request;
    const count = Math.max(0, Math.min(take.pending.length, ioReqCount - ioActCount));
    const bytes = take.pending.subarray(0, count);
    take.pending = take.pending.subarray(ioBuffer === 0 ? take.pending.length : count);
    request.ioActCount = ioActCount + count;
    if (ioBuffer !== 0) this.guest.writeBlock(ioBuffer + ioActCount, bytes, costs.copyByte, 0);
    // Not owed: the completion routine that may follow must come after the work.
    this.guest.pay(costs.copyByte, count);
  }

  private complete(): void {
    if (this.settings.continuous) this.request = undefined;
    else this.stop();
    this.ioDone(OSErr.noErr);
  }
}
