import { LINES_PER_FRAME } from "../../devices/time.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Driver } from "../../rom-shims/devices/driver.ts";
import {
  CntrlParam,
  type DCtlEntry,
  DriverFlags,
  type IOParam,
  ioInProgress,
  killCode,
} from "../../rom-shims/devices/records.ts";
import type { Cost } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import { QueueType, VBLProc, VBLTask } from "../../rom-shims/tasks/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { type MixBlock, type OutputStream, type Producer, SOUND_MASK } from "../output/output-stream.ts";
import { LOUDEST, SILENCE } from "../output/registers.ts";
import { FFSynthRec, FTSynthRec, ffMode, SoundGlobals, SoundVBL, SWSynthRec, setVolumeCode } from "./records.ts";
import { SonySquareWave } from "./sony-square-wave.ts";
import { FourTone, FreeForm, SampledSquareWave, type TickSynthesizer } from "./synthesizers.ts";
import { type SquareWaveCount, ToneList } from "./tone-list.ts";

/** The write being played. Only on the Plus and SE does a list of tones go to the hardware as it is. */
interface Request {
  readonly pb: View<typeof IOParam>;
  readonly sound: TickSynthesizer | ToneList;
}

/** `.Sound`, the ROM's driver from before the Sound Manager. Each write plays one synthesizer record. */
export class SoundDriver implements Driver, Producer {
  readonly name = ".Sound";
  readonly flags: number = DriverFlags.dWritEnable | DriverFlags.dCtlEnable | DriverFlags.dNeedLock;
  /** Counts while there is a write to play, for whoever waits for one. */
  ticksPlayed = 0;

  private readonly guest: Guest;
  private readonly globals: ReturnType<typeof SoundGlobals.in>;
  private readonly squareWave: SonySquareWave;
  private readonly tick = new Uint8Array(LINES_PER_FRAME);
  private samplesMixed = LINES_PER_FRAME;
  private request: Request | undefined;
  private cost: Cost | undefined;
  private hasTask = false;
  private readonly taskProc = this.task.bind(this);

  constructor(
    private readonly toolbox: Toolbox,
    private readonly stream: OutputStream,
    private readonly squareWaveCount: SquareWaveCount,
  ) {
    this.guest = toolbox.guest;
    this.globals = SoundGlobals.in(this.guest.bus);
    this.squareWave = new SonySquareWave(this.guest);
  }

  get busy(): boolean {
    return this.request !== undefined;
  }

  open(_pb: View<typeof IOParam>, dce: View<typeof DCtlEntry>): number {
    this.globals.SoundDCE = dce.address;
    return OSErr.noErr;
  }

  /** The driver is always open. */
  close(): number {
    return OSErr.closErr;
  }

  prime(pb: View<typeof IOParam>): number {
    const sound = this.soundIn(pb.ioBuffer, pb.ioReqCount);
    if (!sound) return OSErr.paramErr;
    this.guest.masked(SOUND_MASK, () => {
      this.stream.catchUp();
      this.request = { pb, sound };
      this.startTask();
      if (sound instanceof ToneList) return;
      this.squareWave.silence();
      this.stream.play(this);
    });
    return ioInProgress;
  }

  control(pb: View<typeof CntrlParam>): number {
    switch (pb.csCode) {
      case killCode:
        this.guest.masked(SOUND_MASK, () => this.kill());
        return OSErr.noErr;
      case setVolumeCode: {
        const level = this.guest.bus.read16(pb.address + CntrlParam.offsets.csParam);
        if (level > LOUDEST) return OSErr.paramErr;
        this.stream.setVolume(level);
        return OSErr.noErr;
      }
      default:
        return OSErr.controlErr;
    }
  }

  mixInto({ left, right, frames }: MixBlock): boolean {
    const { tick } = this;
    for (let frame = 0; frame < frames; frame++) {
      if (this.samplesMixed === tick.length && !this.synthesizeTick()) return false;
      const sample = (tick[this.samplesMixed++] - SILENCE) << 8;
      left[frame] += sample;
      if (right) right[frame] += sample;
    }
    // As it is mixed: a whole tick at once would take longer than the sound buffer's lead.
    if (this.cost) this.guest.pay(this.cost, frames);
    return true;
  }

  /** Undefined if the record is too short for its mode, or would never end. */
  private soundIn(synthRec: number, numBytes: number): Request["sound"] | undefined {
    const { guest } = this;
    const end = synthRec + numBytes;
    if (numBytes < SWSynthRec.size) return undefined;
    const { mode } = SWSynthRec.at(guest.bus, synthRec);
    if (mode < ffMode) {
      const tones = new ToneList(guest, synthRec, end, this.squareWaveCount);
      return guest.model.has.soundBuffer ? tones : new SampledSquareWave(tones);
    }
    if (mode === ffMode) {
      const ends = numBytes >= FFSynthRec.size && FFSynthRec.at(guest.bus, synthRec).count !== 0;
      return ends ? new FreeForm(guest, synthRec, end) : undefined;
    }
    if (numBytes < FTSynthRec.size) return undefined;
    this.globals.SoundPtr = FTSynthRec.at(guest.bus, synthRec).sndRec;
    return new FourTone(guest, this.globals.SoundPtr);
  }

  /**
   * A write that is queued behind a finished one takes over at once, so nothing is heard between them. At most one
   * ends in a tick: a completion routine that keeps starting empty sounds must not stop time.
   */
  private synthesizeTick(mayEnd: boolean = true): boolean {
    const { request, tick } = this;
    if (!request || request.sound instanceof ToneList) return false;
    if (request.sound.nextTick(tick)) {
      this.cost = request.sound.cost;
    } else if (mayEnd) {
      this.complete(request);
      return this.synthesizeTick(false);
    } else {
      tick.fill(SILENCE);
    }
    this.samplesMixed = 0;
    return true;
  }

  private startTask(): void {
    if (this.hasTask) return;
    this.hasTask = true;
    const vblAddr = this.guest.addressOf(VBLProc, this.taskProc);
    VBLTask.write(this.guest.bus, SoundVBL, { qType: QueueType.vType, vblAddr, vblCount: 1, vblPhase: 0 });
    this.toolbox.vbl.install(SoundVBL);
  }

  private task(task: View<typeof VBLTask>): void {
    // A FIFO asks for 500 samples at a time. Mixing at every tick keeps a four-tone record in step with `Ticks`.
    if (!this.guest.model.has.soundBuffer) this.stream.catchUp();
    this.playTones();
    if (this.request) {
      this.ticksPlayed++;
      this.toolbox.devices.progress();
      task.vblCount = 1;
    } else {
      this.hasTask = false;
      this.toolbox.vbl.remove(SoundVBL);
    }
  }

  private playTones(mayEnd: boolean = true): void {
    const { request, stream, squareWave } = this;
    // Until the stream is over, the buffer holds the end of the sound before.
    if (!(request?.sound instanceof ToneList) || stream.busy) {
      squareWave.silence();
      return;
    }
    stream.abandon();
    const wave = request.sound.nextTick();
    if (wave) {
      squareWave.sound(wave);
    } else if (mayEnd) {
      this.complete(request);
      this.playTones(false);
    } else {
      squareWave.silence();
    }
  }

  private complete({ pb }: Request): void {
    this.request = undefined;
    pb.ioActCount = pb.ioReqCount;
    this.guest.asInterrupt(() => this.toolbox.devices.ioDone(this.globals.SoundDCE, OSErr.noErr));
  }

  /** The Device Manager ends the requests. */
  private kill(): void {
    this.request = undefined;
    this.stream.catchUp();
    this.stream.remove(this);
    this.samplesMixed = this.tick.length;
    this.squareWave.silence();
  }
}
